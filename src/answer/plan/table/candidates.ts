import type { Plan } from "../../../api/plan.ts";
import { revisionOf } from "../../../chunk-id.ts";
import { readPassages } from "../../../store/finding/passages.ts";
import { listTableHolders, readColumnNames, type TableHolder } from "../../../store/finding/tables.ts";
import type { Asking } from "../../asking.ts";
import type { Evidence } from "../../gather/evidence.ts";
import { selectionOf } from "../../scope.ts";
import { isCalled } from "../../words/sheet-phrases.ts";
import { labelledBy } from "../candidates.ts";
import type { TableQuestion } from "./question.ts";

const HITS = 20;
const MOST = { considered: 20, opened: 4 };
/** The share of a question's subjects that a document must show before its tables are read. */
const ENOUGH = 1 / 3;

export interface Candidate extends TableHolder {
  /** Whether the question or the request leaves no other document. */
  isChosen: boolean;
}

/** The documents whose tables could answer, the likeliest first. None of their rows has been read. */
export async function tableCandidates(
  asking: Asking,
  plan: Plan,
  found: Evidence,
  question: TableQuestion,
): Promise<Candidate[]> {
  const { services, collection, request } = asking;
  if (collection.id === null) return [];
  // A period in a question to a table is one of its rows, not of its file.
  const { dated, ...rest } = plan.scope;
  const scope = plan.exclusive && !dated ? rest : {};
  const text = question.wording.text;
  const labelled = await labelledBy(asking, text);
  const likely = [
    ...new Set([
      ...found.passages.map(({ chunkId }) => revisionOf(chunkId)),
      ...labelled.map(({ revision }) => revision),
    ]),
  ];
  const holders = await listTableHolders(services.db, selectionOf(asking, scope), likely);
  const isChosen = (scope.documents ?? request.filter?.documentIds)?.length === 1;
  if (holders.length === 0 || isChosen) return holders.map((holder) => ({ ...holder, isChosen }));

  const subjects = question.subjects.filter(({ folded }) => /\p{L}/u.test(folded));
  const sought =
    subjects.length > 0 && question.isEnglish ? subjects.map((token) => question.textOf(token)).join(" ") : text;
  // Among all documents, rows rank low: each word of theirs is in every passage of the sheet.
  const { hits } = await services
    .keywords(collection.id)
    .search({ question: sought, k: HITS, revisions: holders.map(({ revision }) => revision) });
  const leads = new Set([...hits.map(({ id }) => revisionOf(id)), ...likely]);
  const considered = holders
    .toSorted((a, b) => Number(leads.has(b.revision)) - Number(leads.has(a.revision)))
    .slice(0, MOST.considered);
  const [passages, names] = await Promise.all([
    readPassages(
      services.db,
      hits.map(({ id }) => id),
    ),
    readColumnNames(
      services.db,
      considered.map(({ revision }) => revision),
    ),
  ]);
  return considered
    .map((holder) => {
      const outline = `${holder.path} ${holder.title ?? ""} ${names.get(holder.revision)}`;
      const rows = passages.filter(({ documentId }) => documentId === holder.id).map((passage) => passage.text);
      const shown = question.foundIn([outline, ...rows].join("\n")).filter((token) => !question.isSlight(token));
      const share =
        subjects.length > 0 ? subjects.filter((token) => shown.includes(token)).length / subjects.length : 1;
      const isLedger = question.find("spending", "income").length > 0 && isCalled(outline, "ledger");
      const isEnough = shown.length > 0 && (share >= ENOUGH || !question.isEnglish);
      return { holder, score: isEnough || isLedger ? share + (shown.length + 1) / 100 : 0 };
    })
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST.opened)
    .map(({ holder }) => ({ ...holder, isChosen }));
}
