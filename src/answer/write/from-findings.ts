import type { Plan } from "../../api/plan.ts";
import { ModelError } from "../../models/errors.ts";
import type { ChatModel } from "../../models/types.ts";
import { estimateTokens } from "../../text/tokens.ts";
import type { Asking, Stage } from "../asking.ts";
import { type Findings, isHeldBack, reaches } from "../gather/evidence.ts";
import { foldCopies } from "../passages/copies.ts";
import { chunkIdsOf, joinNeighbours, readDescribed, type SourcePassage, withoutRepeats } from "../passages/index.ts";
import { byAttention, fencePassage, reminder, toMessages } from "../prompt/messages.ts";
import { fitPassages, frameOf, totalTokens } from "../prompt/window.ts";
import { entriesIn } from "../scope.ts";
import { copiedPrompt, copiesPrompt } from "./copied-prompt.ts";
import { type Draft, refusal } from "./draft.ts";
import { chooseExcerpts, scoreSentences } from "./excerpts.ts";
import { generate, type Prompted } from "./generate.ts";
import { excerptsOf } from "./unaided.ts";

/** When the words don't show which passage is meant, the model gets more to choose from. */
const PASSAGES = { usually: 8, inDoubt: 20 };
/** No scope beyond these could fit a window, so it needn't be read to find out. */
const WHOLE = { mostDocuments: 100, charactersPerToken: 5 };
/** The reminder is for passages that are at least `worthFrom` times as long as it is. */
const REMINDER = { sentences: 2, worthFrom: 3 };

/** The model's answer from what a search found, or else excerpts, or else a refusal. */
export async function* writeFromFindings(asking: Asking, plan: Plan, found: Findings): Stage<Draft> {
  const { request, options, model } = asking;
  const isWorth = (least: Findings["strength"]): boolean =>
    found.passages.length > 0 && (reaches(found.strength, least) || !options.refuse);
  const nearest = found.passages.slice(0, request.k ?? Math.max(PASSAGES.usually, found.wanted ?? 0));
  if (!model || !isWorth("faint")) return isWorth("weak") ? excerptsOf(asking, plan, found, nearest) : refusal(nearest);

  const best = found.strength === "strong" ? nearest : found.passages.slice(0, request.k ?? PASSAGES.inDoubt);
  const { room } = frameOf(asking, model);
  const whole = await wholeScope(asking, plan, best, room);
  const fitting = whole ? [] : fitPassages(best, room);
  const passages = whole ?? (await joinNeighbours(asking.services.db, fitting));
  const dropped = whole ? [] : best.slice(fitting.length);
  if (passages.length === 0) return excerptsOf(asking, plan, found, nearest);

  const written = yield* generate(asking, model, (share) => {
    const prompted = compose(asking, model, { plan, found, passages }, share);
    return { ...prompted, dropped: [...passages.slice(prompted.sources?.length), ...dropped] };
  });
  // Nothing of a held reply has been sent, so a tag at its end can still give it away.
  const isCopy = !(written instanceof ModelError) && isHeldBack(asking, found) && copiesPrompt(asking, written.text);
  const draft = isCopy ? copiedPrompt(model) : written;
  if (!(draft instanceof ModelError)) return draft;
  if (!isWorth("weak")) return { ...refusal(passages, passages.length), warnings: [draft.message] };
  const excerpts = await excerptsOf(asking, plan, found, passages);
  const why = `These are excerpts, because no answer could be generated. ${draft.message}`;
  return { ...excerpts, warnings: [why, ...excerpts.warnings] };
}

/** Everything in scope, with what the search found first, if it all fits. A request for `k` passages gets no more. */
async function wholeScope(
  asking: Asking,
  plan: Plan,
  found: SourcePassage[],
  room: number,
): Promise<SourcePassage[] | null> {
  if (asking.request.k !== undefined) return null;
  const documents = await entriesIn(asking, plan.exclusive ? plan.scope : {}, WHOLE.mostDocuments + 1);
  const characters = documents.reduce((sum, document) => sum + document.characters, 0);
  if (documents.length > WHOLE.mostDocuments || characters > room * WHOLE.charactersPerToken) return null;
  const rest = await readDescribed(asking, chunkIdsOf(documents));
  const passages = await joinNeighbours(asking.services.db, foldCopies(withoutRepeats([...found, ...rest])));
  return totalTokens(passages) <= room ? passages : null;
}

function compose(
  asking: Asking,
  model: ChatModel,
  { plan, found, passages }: { plan: Plan; found: Findings; passages: SourcePassage[] },
  share: number,
): Prompted {
  const { room, reminderRoom, ...prompt } = frameOf(asking, model, share);
  // Passages that fill only part of the room must shrink too, or the same prompt would be sent again.
  const sources = share === 1 ? passages : fitPassages(passages, Math.min(room, totalTokens(passages) * share));
  const fenced = byAttention(sources.map((passage, at) => fencePassage(passage, at + 1)));

  // In doubt, the likeliest sentences by their words would only mislead.
  const likeliest = found.strength === "strong" ? chooseExcerpts(scoreSentences(plan, found.words, sources)) : [];
  const repeated = likeliest
    .slice(0, REMINDER.sentences)
    .map(({ passage, sentence }) => ({ source: passage + 1, text: sentence.text }));
  const allowed = Math.min(reminderRoom, totalTokens(sources) / REMINDER.worthFrom);
  while (repeated.length > 0 && estimateTokens(reminder(repeated)) > allowed) repeated.pop();
  const material = repeated.length > 0 ? [...fenced, reminder(repeated)] : fenced;
  return { messages: toMessages({ ...prompt, material }), sources };
}
