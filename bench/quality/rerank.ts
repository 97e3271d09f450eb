import { join } from "node:path";
import { parseArgs } from "node:util";
import type { Passage, SearchRequest } from "../../src/api/search.ts";
import { mean } from "../../src/scoring/measures.ts";
import { Collection } from "./client.ts";
import { readJsonLines } from "./data-sets.ts";

const USAGE = `Searches a running Carrel for people's questions, with and without \`rerank\`. docs/quality.md has the method.

npm run bench:rerank -- --data DIR [--url URL] [--sets privacyqa,qasper,mtrag] [--questions 100]`;

interface Question {
  question: string;
  gold: string[];
  answer?: string;
  evidence?: string[];
  history?: string[];
}

const { values: options } = parseArgs({
  options: {
    data: { type: "string" },
    url: { type: "string", default: "http://127.0.0.1:8787" },
    sets: { type: "string", default: "privacyqa,qasper,mtrag" },
    questions: { type: "string", default: "100" },
  },
});
if (!options.data) {
  console.error(USAGE);
  process.exit(2);
}

/** Shorter quotations, such as "Yes" or a heading, are found in any passage. */
const SHORTEST_QUOTE = 12;

const plain = (text: string): string =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();

/** The lines of the evidence that people marked, or else the parts of their answer. */
const quotesOf = ({ evidence, answer = "" }: Question): string[] =>
  (evidence?.flatMap((text) => text.split("\n")) ?? answer.split(", "))
    .map(plain)
    .filter(({ length }) => length >= SHORTEST_QUOTE);

const backs = (text: string, question: Question): boolean =>
  quotesOf(question).some((quote) => plain(text).includes(quote));

/** A search that fell back to less would be scored as the wrong thing. */
async function search(collection: Collection, request: SearchRequest, tries = 4): Promise<Passage[]> {
  const { results, warnings } = await collection.search(request);
  if (warnings.length === 0) return results;
  if (tries === 1) throw new Error(warnings.join(" "));
  return search(collection, request, tries - 1);
}

for (const name of options.sets.split(",")) {
  const folder = join(options.data, "questions", name);
  const corpus = readJsonLines<{ id: string; title: string; text: string }>(folder, "corpus.jsonl");
  const collection = new Collection(options.url, `bench-${name}`);
  const documents = await collection.fill(
    corpus.map(({ id, title, text }) => ({ path: `${id}.txt`, title: title || undefined, content: text })),
  );
  // Where a question is about one long document, what counts is the passage, and only a quotation shows which.
  const isWithinOne = name !== "mtrag";
  const isQuoted = (asked: Question): boolean =>
    corpus.some(({ id, text }) => asked.gold.includes(id) && backs(text, asked));
  const all = readJsonLines<Question>(folder, "questions.jsonl").filter((each) => !isWithinOne || isQuoted(each));
  const step = Math.ceil(all.length / Number(options.questions));

  const pairs: number[][] = [];
  for (const asked of all.filter((_, at) => at % step === 0)) {
    const { question, gold, history = [] } = asked;
    const documentIds = documents.filter(({ path }) => gold.includes(path.replace(/\.txt$/, ""))).map(({ id }) => id);
    const isRight = ({ documentId, text }: Passage): boolean =>
      isWithinOne ? backs(text, asked) : documentIds.includes(documentId);
    const query = [history.at(-2), question].filter(Boolean).join(" ");
    const request = { query, k: 10, mode: "hybrid" as const, filter: isWithinOne ? { documentIds } : undefined };
    const pair: number[] = [];
    for (const rerank of [false, true]) {
      const rank = (await search(collection, { ...request, rerank })).findIndex(isRight) + 1;
      pair.push(rank && 1 / rank);
    }
    pairs.push(pair);
  }
  const [unranked, reranked] = [0, 1].map((at) => mean(pairs.map((pair) => pair[at] ?? 0)).toFixed(3));
  const gains = pairs.map(([before = 0, after = 0]) => after - before);
  const margin = 1.96 * Math.sqrt(mean(gains.map((gain) => (gain - mean(gains)) ** 2)) / (gains.length - 1));
  console.log(
    `${name}, ${pairs.length} questions: MRR@10 ${unranked} plain, ${reranked} reranked, gain ${mean(gains).toFixed(3)} ± ${margin.toFixed(3)}`,
  );
}
