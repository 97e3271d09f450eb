import type { Plan } from "../../api/plan.ts";
import type { Entry } from "../../store/finding/catalog.ts";
import { isRestrictive } from "../../store/finding/filter.ts";
import type { Asking } from "../asking.ts";
import { entriesIn, isNarrowed, withoutPlace } from "../scope.ts";
import { Wording } from "../words/wording.ts";

export interface Meant {
  entries: Entry[];
  /** Set when nothing said which, and one had to be guessed. */
  warning?: string;
}

/** The documents that a plan names. If it names none, "this file" is the selected one, the one discussed, or the newest. */
export async function documentsMeant(asking: Asking, { scope, queries }: Plan): Promise<Meant> {
  const { request, history } = asking;
  const named = withoutPlace(scope);
  const entries = await entriesIn(asking, named);
  const meansAll = Wording.of(queries[0]?.text ?? "").has("all", "library");
  if (isNarrowed(named) || isRestrictive(request.filter) || entries.length <= 1 || meansAll) return { entries };

  const discussed = entries.find(({ id }) => id === history.cited[0]?.documentId);
  const guess = discussed ?? entries.reduce((a, b) => (b.revision > a.revision ? b : a));
  const warning = `No document was named, so the one last ${discussed ? "cited" : "added"} was taken. Name or select another.`;
  return { entries: [guess], warning };
}
