import { DatabaseSync } from "node:sqlite";
import { isStopWord } from "../../src/text/stop-words.ts";
import { forgetClosedConnections } from "./http.ts";
import { median, printRow, timed } from "./report.ts";
import type { Library } from "./searches.ts";

const ROUNDS = 50;

/** What ranking by keywords would cost in D1. This SQLite is in memory and in this process, which favours it. */
export async function measureFts5({ corpus, size, carrel, nextQuestion }: Library): Promise<void> {
  using db = new DatabaseSync(":memory:");
  db.exec("CREATE VIRTUAL TABLE chunks USING fts5(text, content = '', tokenize = 'porter unicode61'); BEGIN");
  const insert = db.prepare("INSERT INTO chunks (text) VALUES (?)");
  for (let passage = 0; passage < size; passage++) insert.run(corpus.passage(passage));
  db.exec("INSERT INTO chunks (chunks) VALUES ('optimize'); COMMIT");
  const select = db.prepare("SELECT rowid FROM chunks WHERE chunks MATCH ? ORDER BY rank LIMIT 10");
  const rank = (words: string[]): unknown => words.length > 0 && select.all(`"${words.join('" OR "')}"`);

  await forgetClosedConnections();
  const own: number[] = [];
  const everyWord: number[] = [];
  const contentWords: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const query = nextQuestion();
    const words = query.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
    own.push((await timed(() => carrel.search({ query, mode: "keyword" }))).ms);
    everyWord.push((await timed(() => rank(words))).ms);
    contentWords.push((await timed(() => rank(words.filter((word) => !isStopWord(word, "english"))))).ms);
  }
  printRow("keyword search, median", "ms", median(own), median(everyWord), "FTS5, words ORed,");
  printRow("keyword search, median", "ms", median(own), median(contentWords), "FTS5 without stop words");
}
