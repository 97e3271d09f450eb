import { isRestrictive } from "../../store/filter.ts";
import { listScope, type ScopedDocument } from "../../store/scope.ts";
import { fold } from "../../text/fold.ts";
import { displayTitle } from "../../text/title.ts";
import { type Asking, warn } from "../asking.ts";
import { asksForSummary, mayAskForSummary } from "./wording.ts";

const EXTENSION = /\.\w{1,8}$/;
const SHORTEST_NAME = 3;
const ALL_OF_THEM = /\b(?:all|every\w*|these|collection|library|documents|files|dokumente|alle[sn]?|todos)\b|все|所有/;

/** The documents that a question asks to have summarised, or null if it is an ordinary question. */
export async function summaryTarget(asking: Asking): Promise<ScopedDocument[] | null> {
  const { services, request, collection, history } = asking;
  if (request.summarise === false || collection.id === null || !mayAskForSummary(request.query)) return null;
  const scope = (await listScope(services.db, collection.id, request.filter)).sort((a, b) =>
    a.path.localeCompare(b.path),
  );
  const { named, rest } = findNamed(request.query, scope);
  if (scope.length === 0 || !asksForSummary(rest, named.length > 0)) return null;
  if (named.length > 0) return named;

  if (isRestrictive(request.filter) || scope.length === 1 || ALL_OF_THEM.test(rest)) return scope;
  const discussed = scope.find(({ id }) => id === history.documentIds[0]);
  const chosen = discussed ?? scope.reduce((a, b) => (b.revision > a.revision ? b : a));
  warn(
    asking,
    `No document was named, so the one last ${discussed ? "cited" : "added"} was taken. Name or select another.`,
  );
  return [chosen];
}

/** The documents whose path, file name or title is in the question, and the question without those. */
function findNamed(question: string, scope: ScopedDocument[]): { named: ScopedDocument[]; rest: string } {
  const spellings = Map.groupBy(
    scope.flatMap((document) => namesOf(document).map((name) => ({ name, document }))),
    ({ name }) => name,
  );
  let rest = plainName(question);
  const named = new Set<ScopedDocument>();
  // The longest first, so that "2024/report.pdf" doesn't also name "2023/report.pdf".
  for (const name of [...spellings.keys()].filter((name) => rest.includes(name)).sort((a, b) => b.length - a.length)) {
    const without = rest.replace(new RegExp(String.raw`(?<![a-zа-я\d])${RegExp.escape(name)}(?![a-zа-я\d]|\.\w)`), " ");
    // "Summarise this document" doesn't name "document.pdf" or "summary.txt".
    if (
      without === rest ||
      !mayAskForSummary(without) ||
      new RegExp(`this ${RegExp.escape(name)}(?![.\\w])`).test(rest)
    )
      continue;
    rest = without;
    for (const { document } of spellings.get(name) ?? []) named.add(document);
  }
  return { named: [...named], rest };
}

const plainName = (text: string): string => fold(text).replace(/[\s_-]+/g, " ");

function namesOf({ path, title }: ScopedDocument): string[] {
  const file = displayTitle(null, path);
  const names = [path, file, file.replace(EXTENSION, ""), title ?? ""].map(plainName);
  return names.filter((name) => name.length >= SHORTEST_NAME || /^\p{sc=Han}{2}$/u.test(name));
}
