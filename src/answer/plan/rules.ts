import type { HistoryMessage } from "../../api/chat.ts";
import type { Plan, Query } from "../../api/plan.ts";
import { isRestrictive } from "../../store/finding/filter.ts";
import type { Asking } from "../asking.ts";
import { isNarrowed } from "../scope.ts";
import { Wording } from "../words/wording.ts";
import { asksAgain, inContext, lastQuestion, leans, ownWords, readSmallTalk } from "./conversation.ts";
import { planEach } from "./each.ts";
import { readLibraryQuestion } from "./library.ts";
import { findMentions, type Mentions } from "./mentions.ts";
import { ASKING } from "./names.ts";
import { isBare, type Narrowing, narrow } from "./narrowing.ts";
import { queriesFor, sentencesOf } from "./queries.ts";

/** A term of more words is a description, and has no definition. */
const LONGEST_TERM = 3;

export interface Planned {
  plan: Plan;
  /** To be tried in its place, if the question may range over many documents. */
  each?: Plan;
}

/** What can be told of a question from its words and the library's, in milliseconds and with no model. */
export async function planByRules(
  asking: Asking,
  question = asking.request.query,
  history: HistoryMessage[] = asking.history.messages,
): Promise<Planned> {
  const wording = Wording.of(question);
  const search = plainSearch(wording, history);
  const talk = readSmallTalk(wording);
  if (talk) return { plan: { ...search, read: "nothing", wants: talk, topic: wording.topic("greeting", "farewell") } };

  const earlier = lastQuestion(history);
  if (asking.audience === "member") {
    const mentions = await findMentions(asking, wording);
    // "And in April?" asks the earlier question of another time, and "What about page 3?" of another place.
    const shift = mentions.period ?? mentions.place;
    if (earlier && shift && leans(wording) && isBare(mentions.rest.without("continuing", "pointing"))) {
      const before = Wording.of(earlier.question);
      const { period, place } = await findMentions(asking, before);
      const replaced = mentions.period ? period : place;
      const joined = `${question.slice(shift.start, shift.end)}: ${before.without(replaced ?? undefined)}`;
      if (replaced) return amended(await planByRules(asking, joined, []), () => ({ follows: "subject" }));
    }
    const directed = direct(asking, wording, mentions, earlier !== null);
    const plan = { ...search, ...directed };
    const each = planEach(plan, wording, mentions, isRestrictive(asking.request.filter)) ?? undefined;
    if (directed || each) return { plan, each };
  }
  if (!earlier || !asksAgain(wording)) return { plan: search };
  const again = await planByRules(asking, earlier.question, earlier.history);
  // "What about the table?" may mean furniture after all.
  const asTyped: Query = { text: question, from: "conversation", weight: 0.5 };
  return amended(again, ({ queries }) => ({ queries: [...queries, asTyped], follows: "answer" }));
}

const amended = ({ plan, each }: Planned, change: (plan: Plan) => Partial<Plan>): Planned => ({
  plan: { ...plan, ...change(plan) },
  each: each && { ...each, ...change(each) },
});

function plainSearch(wording: Wording, history: HistoryMessage[]): Plan {
  const context = inContext(wording, history);
  const topic = ownWords(wording);
  const asksForTerm =
    Wording.of(String(wording.without("padding"))).has("define") && topic.length > 0 && topic.length <= LONGEST_TERM;
  return {
    by: "rules",
    read: "best",
    wants: asksForTerm ? "definition" : "answer",
    queries: [...queriesFor(wording, wording), ...(context ? [context] : [])],
    topic,
    scope: {},
    exclusive: false,
    ambiguous: [],
    missing: [],
    follows: context && leans(wording) ? "subject" : "nothing",
  };
}

/** What a question asks of particular documents, or of the library itself. Null if it is a plain search. */
function direct(asking: Asking, wording: Wording, mentions: Mentions, isInConversation: boolean): Partial<Plan> | null {
  const { rest, files, place, period, conditions } = mentions;
  const library = files.length === 0 && !place && readLibraryQuestion(rest, conditions, period);
  if (library) return { ...library, topic: [], exclusive: true, follows: "nothing" };

  const wants = wantsOf(asking, mentions, isInConversation);
  const isOfDocuments = wants !== "answer" || place !== null;
  const narrowing = narrow(asking, wording, mentions, isOfDocuments);
  const { rest: left, ...narrowed } = narrowing;
  const subject = isOfDocuments ? left.without("summarise", "task", "genre") : left;
  const topic = subject.topic(...ASKING, "document", "genre", "doing");
  const context = inContext(wording, asking.history.messages);
  const queries = [...queriesFor(wording, subject), ...(context && !narrowed.exclusive ? [context] : [])];
  const plan = { ...narrowed, queries, topic };
  const isNamed = narrowed.exclusive || narrowed.missing.length > 0;
  const isOfThisOne = !isNamed && isBare(left);

  if (wants === "pages") return isNamed || isOfThisOne ? { ...plan, read: "library", wants } : null;
  if (place)
    return {
      ...plan,
      read: "whole",
      wants: wants === "task" || rest.has("summarise") ? wants : "answer",
      scope: { ...plan.scope, ...place.place },
    };
  // "Make it shorter" and "Summarise that in a line" are about the last answer.
  if (isOfThisOne && isInConversation && rest.has("manner") && !rest.has("document", "genre")) return null;
  if (wants !== "answer" && (isOfThisOne || (isNamed && !hasOwnTopic(narrowing))))
    return { ...plan, read: "whole", wants: plan.scope.dated && !rest.has("summarise") ? "answer" : wants, topic: [] };
  // "Who wrote that paper?" has no topic either, but it is no reason to read all of it.
  const asksOfIt = plan.scope.dated === undefined && rest.has("asking");
  if (narrowed.exclusive && topic.length === 0 && !asksOfIt) return { ...plan, read: "whole", wants: "answer" };
  if (wants === "task") return { ...plan, wants };
  return isNarrowed(plan.scope) || isNamed || rest.has("summarise") ? plan : null;
}

function wantsOf({ request }: Asking, { rest, files, names }: Mentions, isInConversation: boolean): Plan["wants"] {
  if (rest.has("count") && rest.has("page") && isBare(rest.without(...names))) return "pages";
  const asksOnlyOfDocument =
    isBare(rest.without(...names)) &&
    (files.length > 0 ||
      names.some(({ form }) => form !== "words") ||
      rest.has("document", "genre") ||
      // "Where does it say that?" doubts the last answer.
      (rest.has("pointing") && !(isInConversation && rest.has("citing"))));
  const asksForContents = rest.without("continuing").has("contents") && asksOnlyOfDocument;
  if (request.summarise !== false && (rest.has("summarise") || asksForContents)) return "summary";
  return sentencesOf(rest).some((sentence) => sentence.without("padding").opensWith("task")) ? "task" : "answer";
}

/** "…about travel" asks for a part. Other words left over, as in "for new starters", only say how to write. */
function hasOwnTopic({ rest }: Narrowing): boolean {
  const [about] = rest.without("citing").find("about");
  return about !== undefined && !isBare(rest.only({ start: about.end, end: rest.text.length }));
}
