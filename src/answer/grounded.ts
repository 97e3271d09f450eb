import type { ChatModel, Message } from "../ollama/types.ts";
import type { FoundPassage } from "../search/types.ts";
import { isRestrictive } from "../store/filter.ts";
import { readPassages } from "../store/passages.ts";
import { listScope } from "../store/scope.ts";
import { estimateTokens } from "../text/tokens.ts";
import { type Asking, type Progress, warn } from "./asking.ts";
import { chooseExcerpts, type Excerpt } from "./excerpts.ts";
import { lookUpInContext } from "./follow-up/index.ts";
import { generate } from "./generate.ts";
import { type ChooseExcerpts, checkedOrExcerpts, refuse, showExcerpts } from "./outcomes.ts";
import { chunkIdsOf, joinNeighbours, toPassage, toSource, withoutRepeats } from "./passages.ts";
import {
  ANSWER_INSTRUCTIONS,
  byAttention,
  fencePassage,
  type Prompt,
  reminder,
  toMessages,
  withOwnInstructions,
} from "./prompt.ts";
import { research } from "./research.ts";
import { fitHistory, fitPassages, roomIn, tokensOf, totalTokens } from "./window.ts";

const NEAREST_OFFERED = 3;
const DROPPED_SHOWN = 10;
/** No scope beyond these could fit a window, so it needn't be read to find out. */
const WHOLE = { mostDocuments: 100, charactersPerToken: 5 };
/** The reminder is for passages that are at least `worthFrom` times as long as it is. */
const REMINDER = { sentences: 2, mostTokens: 200, shareOfRoom: 0.1, worthFrom: 3 };

/** Answers a question from the passages that a search finds. */
export async function* answerFromPassages(asking: Asking): AsyncGenerator<Progress> {
  const { request, options, model, reply } = asking;
  const startedAt = Date.now();
  let found = await lookUpInContext(asking);
  warn(asking, ...found.warnings);
  if (options.research && model) found = yield* research(asking, model, found);
  reply.trace.searchQuery = found.query;
  reply.trace.timings.searchMs = Date.now() - startedAt;

  const nearest = found.passages.slice(0, NEAREST_OFFERED).map(toSource);
  const mayAnswer = found.covered || !options.refuse;
  const choose: ChooseExcerpts = (sources) => chooseExcerpts(request.query, found.words, sources);
  if (mayAnswer && model) {
    const passages =
      (await wholeScope(asking, model, found.passages)) ?? (await bestThatFit(asking, model, found.passages));
    if (passages.length > 0) {
      const generation = generate(asking, model, composer(asking, model, passages, choose));
      return yield* checkedOrExcerpts(asking, generation, choose);
    }
  }
  if (!mayAnswer || nearest.length === 0)
    return yield* refuse(asking, await whyNot(asking, nearest.length > 0), nearest);
  const sources = found.passages.map(toSource);
  yield* showExcerpts(asking, choose(sources), sources);
}

async function whyNot({ services, request, collection }: Asking, hasNearest: boolean): Promise<string> {
  if (hasNearest) return "Your documents don't seem to cover this. The nearest passages are listed, in case they help.";
  const any = collection.id === null ? [] : await listScope(services.db, collection.id, request.filter, 1);
  if (any.length > 0) return "Your documents don't seem to cover this.";
  return isRestrictive(request.filter) && collection.id !== null
    ? "No searchable document matches the selection."
    : "This collection has no searchable documents yet. Add some, then ask again.";
}

function budget(
  { request, history }: Asking,
  model: ChatModel,
  share = 1,
): { room: number; reminderRoom: number } & Omit<Prompt, "material"> {
  const system = withOwnInstructions(ANSWER_INSTRUCTIONS, request.system);
  const room = roomIn(model, [system, request.query], share);
  const kept = fitHistory(history.messages, room);
  const reminderRoom = Math.min(REMINDER.mostTokens, room * REMINDER.shareOfRoom);
  return { system, history: kept, question: request.query, room: room - tokensOf(kept) - reminderRoom, reminderRoom };
}

/** Everything in scope, with what the search found first, if it all fits. A request for `k` passages gets no more. */
async function wholeScope(asking: Asking, model: ChatModel, found: FoundPassage[]): Promise<FoundPassage[] | null> {
  const {
    services: { db },
    request,
    collection,
  } = asking;
  if (request.k !== undefined || collection.id === null) return null;
  const { room } = budget(asking, model);
  const documents = await listScope(db, collection.id, request.filter, WHOLE.mostDocuments + 1);
  const characters = documents.reduce((sum, document) => sum + document.characters, 0);
  if (documents.length > WHOLE.mostDocuments || characters > room * WHOLE.charactersPerToken) return null;
  const passages = await joinNeighbours(
    db,
    withoutRepeats([...found, ...(await readPassages(db, chunkIdsOf(documents)))]),
  );
  return totalTokens(passages) <= room ? passages : null;
}

async function bestThatFit(asking: Asking, model: ChatModel, found: FoundPassage[]): Promise<FoundPassage[]> {
  const fitting = fitPassages(found, budget(asking, model).room);
  const dropped = found.slice(fitting.length);
  asking.reply.context.dropped = dropped.length;
  asking.reply.trace.dropped = dropped.slice(0, DROPPED_SHOWN).map(toPassage);
  return joinNeighbours(asking.services.db, fitting);
}

function composer(
  asking: Asking,
  model: ChatModel,
  passages: FoundPassage[],
  choose: ChooseExcerpts,
): (share: number) => Message[] {
  const { reply } = asking;
  const droppedBefore = { count: reply.context.dropped, shown: reply.trace.dropped };
  return (share) => {
    const { room, reminderRoom, ...prompt } = budget(asking, model, share);
    // Passages that fill only part of the room must shrink too, or the same prompt would be sent again.
    const used = share === 1 ? passages : fitPassages(passages, Math.min(room, totalTokens(passages) * share));
    const dropped = passages.slice(used.length).map(toPassage);
    reply.sources = used.map(toSource);
    reply.context = { used: used.length, dropped: droppedBefore.count + dropped.length };
    reply.trace.dropped = [...dropped, ...droppedBefore.shown].slice(0, DROPPED_SHOWN);
    const fenced = byAttention(used.map((passage, at) => fencePassage(passage, at + 1)));
    const repeated = reminderWithin(
      Math.min(reminderRoom, totalTokens(used) / REMINDER.worthFrom),
      choose(reply.sources),
    );
    return toMessages({ ...prompt, material: [...fenced, ...repeated] });
  };
}

function reminderWithin(room: number, excerpts: Excerpt[]): string[] {
  const sentences = excerpts
    .slice(0, REMINDER.sentences)
    .map(({ source, sentence }) => ({ source, text: sentence.text }));
  while (sentences.length > 0 && estimateTokens(reminder(sentences)) > room) sentences.pop();
  return sentences.length > 0 ? [reminder(sentences)] : [];
}
