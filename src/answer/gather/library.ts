import type { Plan } from "../../api/plan.ts";
import { chunkId } from "../../chunk-id.ts";
import { countByFolder, countUnsearchable, type Entry } from "../../store/finding/catalog.ts";
import { isRestrictive } from "../../store/finding/filter.ts";
import { counted } from "../../tables/describe.ts";
import type { Asking } from "../asking.ts";
import { readDescribed } from "../passages/index.ts";
import { describeConditions, entriesIn, isNarrowed, selectionOf } from "../scope.ts";
import { documentsMeant } from "./documents.ts";
import { type Facts, NOTHING } from "./evidence.ts";

const MOST_LISTED = 50;
/** With more documents than this, their folders say more than their names. */
const FEW = 12;
const MOST_FOLDERS = 30;

/** The library's own facts. Each document that they name is cited, so that it opens, and is erased when deleted. */
export async function gatherFacts(asking: Asking, plan: Plan): Promise<Facts> {
  if (plan.wants === "pages") {
    const { entries, warning } = await documentsMeant(asking, plan);
    const facts = await naming(asking, [], entries, lengthOf);
    return { ...facts, warnings: warning ? [warning] : [] };
  }
  const { services, request, collection } = asking;
  const isAll = !isNarrowed(plan.scope) && !isRestrictive(request.filter);
  const [folders, unsearchable] = await Promise.all([
    countByFolder(services.db, selectionOf(asking, plan.scope)),
    isAll && collection.id !== null ? countUnsearchable(services.db, collection.id) : 0,
  ]);
  const searchable = folders.reduce((sum, { documents }) => sum + documents, 0);
  const total = searchable + unsearchable;
  const which = [describeConditions(plan.scope), isRestrictive(request.filter) && "in the selection"].filter(Boolean);
  const opening = [`There ${total === 1 ? "is" : "are"} ${[counted(total, "document"), ...which].join(" ")}.`];
  if (unsearchable > 0) opening.push(`Of those, ${unsearchable} can't be searched: the Library says why.`);

  const named = folders.filter(({ folder }) => folder);
  if (!isNarrowed(plan.scope) && searchable > FEW && named.length > 0) {
    const listed = named.slice(0, MOST_FOLDERS).map(({ folder, documents }) => `${folder} (${documents})`);
    opening.push(`Their folders are ${listed.join(", ")}${named.length > listed.length ? " and others" : ""}.`);
  }
  if (plan.wants === "count" && searchable > FEW) return naming(asking, opening, [], nameOf);
  const entries = await entriesIn(asking, plan.scope, Math.min(MOST_LISTED, request.k ?? MOST_LISTED));
  const facts = await naming(asking, opening, entries, nameOf);
  const unlisted = searchable - entries.length;
  return unlisted > 0
    ? { ...facts, lines: [...facts.lines, { text: `And ${unlisted} more, which the Library lists.` }] }
    : facts;
}

function nameOf({ path, title }: Entry): string {
  return title && !path.toLowerCase().includes(title.toLowerCase()) ? `${path}: ${title}` : path;
}

const lengthOf = ({ path, pages, characters }: Entry): string =>
  pages
    ? `${path} has ${counted(pages, "page")}.`
    : `${path} isn't divided into pages. It has ${counted(characters, "character")}.`;

async function naming(asking: Asking, opening: string[], all: Entry[], line: (entry: Entry) => string): Promise<Facts> {
  const entries = all.slice(0, Math.min(MOST_LISTED, asking.request.k ?? MOST_LISTED));
  const passages = await readDescribed(
    asking,
    entries.map(({ revision }) => chunkId(revision, 0)),
  );
  const lines = entries.flatMap((entry) => {
    const passage = passages.findIndex(({ documentId }) => documentId === entry.id);
    return passage < 0 ? [] : { text: line(entry), passage };
  });
  const lead = opening.length > 0 ? [{ text: opening.join(" ") }] : [];
  return { ...NOTHING, kind: "facts", strength: "strong", passages, lines: [...lead, ...lines] };
}
