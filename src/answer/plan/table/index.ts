import type { HistoryMessage } from "../../../api/chat.ts";
import type { Plan } from "../../../api/plan.ts";
import type { TableQuery } from "../../../api/table.ts";
import type { Asking } from "../../asking.ts";
import type { Evidence } from "../../gather/evidence.ts";
import { nameOf, openTables, rememberTable } from "../../gather/table/open.ts";
import { listNames, scopeOf } from "../../scope.ts";
import { asksAgain, lastQuestion, leans } from "../conversation.ts";
import { tableCandidates } from "./candidates.ts";
import { asksForFigure, claimOf, couldCompute, type Offer } from "./claim.ts";
import { chooseFigures } from "./columns.ts";
import { continueReading } from "./follow-up.ts";
import { queryByModel } from "./model.ts";
import { TableQuestion, Taken } from "./question.ts";
import { readAgainst } from "./reading.ts";

const QUESTIONS_BACK = 6;

/** A plan that computes the answer from a table, or null if the question asks for no such thing. */
export async function planTable(asking: Asking, plan: Plan, found: Evidence): Promise<Plan | null> {
  if (plan.read === "nothing" || plan.read === "library" || plan.missing.length > 0 || plan.scope.pages) return null;
  const questions = threadOf(asking.request.query, asking.history.messages);
  for (const thread of questions.length > 1 ? [questions, questions.slice(-1)] : [questions]) {
    const query = await queryFor(asking, plan, found, thread);
    if (query) return { ...plan, read: "table", wants: "answer", exclusive: true, ambiguous: [], ...query };
  }
  return null;
}

/** The question, after those that it leans on. */
function threadOf(text: string, history: HistoryMessage[], depth = QUESTIONS_BACK): TableQuestion[] {
  const question = new TableQuestion(text);
  // "Are you sure?" asks the last question again, but "How many of those?" asks another.
  const isRepeat = asksAgain(question.wording) && !asksForFigure(question);
  const earlier = depth > 0 && (isRepeat || leans(question.wording)) ? lastQuestion(history) : null;
  if (!earlier) return [question];
  return [...threadOf(earlier.question, earlier.history, depth - 1), ...(isRepeat ? [] : [question])];
}

async function queryFor(
  asking: Asking,
  plan: Plan,
  found: Evidence,
  thread: TableQuestion[],
): Promise<Partial<Plan> | null> {
  const [first, question] = [thread[0], thread.at(-1)];
  if (!first || !question || !couldCompute(first, found)) return null;
  const choice = await chooseTable(asking, plan, found, thread);
  if (!choice) return null;
  const { offer: best, needsModel, equals: others } = choice;
  const { document, table, reading } = best;
  const isTask = plan.wants === "summary" || plan.wants === "task";
  if (isTask && (!reading.operation || reading.unused.length > 0)) return null;
  rememberTable(asking, document.id, table);

  const doubts = [...reading.doubts];
  const { operation = "summary", filters, groupBy, top } = reading;
  const matching = { question, columns: [], taken: new Taken(), doubts };
  const column =
    reading.column ?? (operation === "summary" ? chooseFigures(matching, table, "money")?.name : undefined);
  const alike =
    others.length > 0
      ? [
          `${listNames(others.map((path) => ({ path })))} could be meant too, and ${others.length > 1 ? "weren't" : "wasn't"} counted.`,
        ]
      : [];
  const byRules: TableQuery = {
    documentId: document.id,
    table: table.grid.index,
    timeZone: asking.timeZone,
    operation: column ? operation : "count",
    column,
    filters,
    groupBy,
    top,
    unused: reading.unused.map(({ text }) => text),
    doubts: [...doubts, ...alike],
  };
  const leavesDoubt = operation === "summary" || byRules.unused.length > 0 || doubts.length > 0;
  const byModel =
    asking.model && leavesDoubt ? await queryByModel(asking, asking.model, thread, best, byRules) : undefined;
  if (byModel === null || (needsModel && !byModel)) return null;
  return {
    by: byModel ? "model" : "rules",
    scope: scopeOf([document]),
    table: byModel ? { ...byModel, doubts: [...byModel.doubts, ...alike] } : byRules,
    ...(thread.length > 1 && { follows: "subject" }),
  };
}

interface Choice {
  offer: Offer;
  needsModel: boolean;
  score: number;
  /** The names of the tables that fit as well. Their rows aren't kept. */
  equals: string[];
}

/** The table that accounts for most of the question. */
async function chooseTable(
  asking: Asking,
  plan: Plan,
  found: Evidence,
  [first, ...later]: TableQuestion[],
): Promise<Choice | undefined> {
  if (!first) return undefined;
  // The search was for the last question, and says nothing of what rivals the first.
  const evidence = later.length > 0 ? { ...found, passages: [] } : found;
  let best: Choice | undefined;
  for (const document of await tableCandidates(asking, plan, found, first)) {
    for (const table of await openTables(asking, document)) {
      let reading: Offer["reading"] | null = await readAgainst(asking, first, table, document.path);
      const claim = claimOf(first, { document, table, reading }, evidence);
      if (!claim || (claim === "model" && !asking.model)) continue;
      for (const next of later)
        reading &&= continueReading(reading, next, await readAgainst(asking, next, table, document.path));
      if (!reading) continue;
      const offer = { document, table, reading };
      const score = scoreOf(offer);
      if (score === best?.score) best.equals.push(nameOf(document.path, table));
      else if (!best || score > best.score) best = { offer, needsModel: claim === "model", score, equals: [] };
    }
  }
  return best;
}

function scoreOf({ reading: { used, unused, values, column, operation } }: Offer): number {
  const canCompute = column !== undefined || operation === "count";
  return 4 * (used.length - unused.length) + 2 * Number(canCompute) + Number(values.every(({ isWhole }) => isWhole));
}
