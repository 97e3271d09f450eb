import type { ChatModel } from "../../ollama/types.ts";
import type { FoundPassage } from "../../search/types.ts";
import { readPassages } from "../../store/passages.ts";
import type { ScopedDocument } from "../../store/scope.ts";
import type { Asking, Progress } from "../asking.ts";
import { checkedOrExcerpts, showExcerpts } from "../outcomes.ts";
import { chunkIdsOf, joinNeighbours, toSource } from "../passages.ts";
import { totalTokens } from "../window.ts";
import { keySentences } from "./key-sentences.ts";
import { mostTokensRead, summariseInStages } from "./stages.ts";

/** About 300 pages. Of a longer text, chunks are taken at even steps. */
const MOST_CHARACTERS = 1_000_000;

/** Summarises whole documents, and ends by saying how much of them was read. */
export async function* summarise(asking: Asking, documents: ScopedDocument[]): AsyncGenerator<Progress> {
  const {
    services: { db },
    model,
    reply,
  } = asking;
  const allIds = chunkIdsOf(documents);
  const characters = documents.reduce((sum, document) => sum + document.characters, 0);
  let chunks = await readPassages(db, evenly(allIds, MOST_CHARACTERS / characters));
  if (model) chunks = evenly(chunks, mostTokensRead(asking, model) / totalTokens(chunks));
  reply.coverage = chunks.length / allIds.length;
  reply.context.dropped = allIds.length - chunks.length;

  const passages = await joinNeighbours(db, chunks);
  yield* model ? write(asking, model, passages) : pick(asking, passages);
  // A model that finds nothing to say has still been shown the documents.
  if (reply.mode === "no_answer") reply.mode = "generated";
  yield { type: "chunk", data: `\n\n${coverageNote(asking, documents)}` };
}

function write(asking: Asking, model: ChatModel, passages: FoundPassage[]): AsyncIterable<Progress> {
  asking.reply.sources = passages.map(toSource);
  asking.reply.context.used = passages.length;
  return checkedOrExcerpts(asking, summariseInStages(asking, model, passages), keySentences);
}

/** Without a model, only the passages that a key sentence comes from are worth listing. */
function pick(asking: Asking, passages: FoundPassage[]): Iterable<Progress> {
  const excerpts = keySentences(passages);
  const numbers = [...new Set(excerpts.map(({ source }) => source))];
  return showExcerpts(
    asking,
    excerpts.map(({ source, sentence }) => ({ source: numbers.indexOf(source) + 1, sentence })),
    numbers.flatMap((number) => passages[number - 1] ?? []).map(toSource),
  );
}

const evenly = <T>(items: T[], share: number): T[] =>
  share >= 1 ? items : items.filter((_, at) => Math.floor(at * share) > Math.floor((at - 1) * share));

function coverageNote({ reply }: Asking, documents: ScopedDocument[]): string {
  const [only, ...others] = documents;
  const pages = only?.pages ? ` (${only.pages} ${only.pages === 1 ? "page" : "pages"})` : "";
  const what = others.length > 0 ? `${documents.length} documents` : `${only?.path}${pages}`;
  const percent = Math.max(1, Math.floor((reply.coverage ?? 1) * 100));
  const amount = percent === 100 ? `all of ${what}` : `${percent}% of ${what}, taken evenly from start to end`;
  if (reply.mode === "excerpts") return `These are key sentences from ${amount}.`;
  return `This summary covers ${amount}${reply.steps.length > 0 ? `, read in ${reply.steps.length} stages` : ""}.`;
}
