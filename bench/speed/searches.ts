import { mean } from "../../src/scoring/measures.ts";
import type { Carrel } from "./carrel.ts";
import type { Chroma } from "./chroma.ts";
import { type Corpus, folderOf } from "./corpus.ts";
import { ExactBest } from "./exact.ts";
import { forgetClosedConnections } from "./http.ts";
import { vectorOf } from "./made-up-vectors.ts";
import { median, percentile, printRow, timed } from "./report.ts";

const WARM_UP_ROUNDS = 100;
/** Exact search is slow, so recall is taken from this many rounds. */
const RECALL_ROUNDS = 100;
const FOLDER = folderOf(0);

/** Servers that hold the corpus's first `size` passages. */
export interface Library {
  corpus: Corpus;
  size: number;
  nextQuestion: () => string;
  carrel: Carrel;
  chroma: Chroma | undefined;
}

/** In milliseconds. */
export interface Medians {
  size: number;
  vector: number;
  hybrid: number;
  chroma: number | undefined;
}

interface Sample {
  query: string;
  ms: number;
  texts: string[];
}

type Kind = "vector" | "hybrid" | "filtered" | "chroma" | "chromaFiltered";

export async function measureSearches(library: Library, rounds: number): Promise<Medians> {
  await interleave(library, WARM_UP_ROUNDS);
  const samples = await interleave(library, rounds);
  const at = (kind: Kind, share: number): number =>
    percentile(
      samples[kind].map(({ ms }) => ms),
      share,
    );
  const peer = (figure: number): number | undefined => library.chroma && figure;

  const chroma = peer(at("chroma", 0.5));
  printRow("vector search, median", "ms", at("vector", 0.5), chroma);
  printRow("vector search, 95th percentile", "ms", at("vector", 0.95), peer(at("chroma", 0.95)));
  printRow("vector search in 1%, median", "ms", at("filtered", 0.5), peer(at("chromaFiltered", 0.5)));
  printRow("hybrid search, median", "ms", at("hybrid", 0.5), chroma, "Chroma's vector median");
  printRow("hybrid search, 95th percentile", "ms", at("hybrid", 0.95), chroma, "Chroma's vector median");

  const whole = recallOf(library, samples.vector, () => true);
  printRow("recall@10", "share", whole(samples.vector), peer(whole(samples.chroma)));
  const narrow = recallOf(library, samples.filtered, (passage) => folderOf(passage) === FOLDER);
  printRow("recall@10 in 1%", "share", narrow(samples.filtered), peer(narrow(samples.chromaFiltered)));

  await forgetClosedConnections();
  for (const route of ["/api/status", "/api/documents"]) {
    const times: number[] = [];
    while (times.length < 20) times.push((await timed(() => library.carrel.get(route))).ms);
    printRow(`\`GET ${route}\`, median`, "ms", median(times));
  }
  return { size: library.size, vector: at("vector", 0.5), hybrid: at("hybrid", 0.5), chroma };
}

/** One request at a time, the kinds in turn and in changing order, so that noise on the machine hits all alike. */
async function interleave({ carrel, chroma, nextQuestion }: Library, rounds: number): Promise<Record<Kind, Sample[]>> {
  const samples: Record<Kind, Sample[]> = { vector: [], hybrid: [], filtered: [], chroma: [], chromaFiltered: [] };
  for (let round = 0; round < rounds; round++) {
    const [plain, narrow] = [nextQuestion(), nextQuestion()];
    const turns: [Kind, string, (query: string) => Promise<string[]>][] = [
      ["vector", plain, (query) => carrel.search({ query, mode: "vector" })],
      ["hybrid", nextQuestion(), (query) => carrel.search({ query, mode: "hybrid" })],
      ["filtered", narrow, (query) => carrel.search({ query, mode: "vector", filter: { folder: FOLDER } })],
    ];
    if (chroma) {
      turns.push(["chroma", plain, (query) => chroma.search(query)]);
      turns.push(["chromaFiltered", narrow, (query) => chroma.search(query, FOLDER)]);
    }
    while (turns.length > 0) {
      for (const [kind, query, search] of turns.splice(Math.floor(Math.random() * turns.length), 1)) {
        const { ms, result } = await timed(() => search(query));
        samples[kind].push({ query, ms, texts: result });
      }
    }
  }
  return samples;
}

/** Searches exactly for the questions of `asked`, and gives a function that scores any server's answers to them. */
function recallOf(
  { corpus, size }: Library,
  asked: Sample[],
  admits: (passage: number) => boolean,
): (answers: Sample[]) => number {
  const exact = asked.slice(0, RECALL_ROUNDS).map(({ query }) => new ExactBest(vectorOf(query)));
  for (let passage = 0; passage < size; passage++) {
    if (!admits(passage)) continue;
    const text = corpus.passage(passage);
    const vector = vectorOf(text);
    for (const best of exact) best.offer(text, vector);
  }
  return (answers) => mean(exact.map((best, round) => best.recall(answers[round]?.texts ?? [])));
}
