import { splitSentences } from "../../src/text/sentences.ts";
import { estimateTokens } from "../../src/text/tokens.ts";
import { loadDataSet } from "../quality/data-sets.ts";
import { seededRandom } from "./random.ts";

const SOURCES = ["scifact", "cranfield", "xquad-en", "chunking"];
const SHORTEST_PASSAGE = 650;
const LONGEST_SENTENCE = 300;
const MOST_TOKENS = 230;
const SENTENCES_IN_A_ROW = 3;

export const PASSAGES_PER_DOCUMENT = 5;
/** Documents are dealt into this many folders, so a filter on one keeps 1%. */
const FOLDERS = 100;

const documentOf = (passage: number): number => Math.floor(passage / PASSAGES_PER_DOCUMENT);
export const folderOf = (passage: number): string => `folder-${documentOf(passage) % FOLDERS}`;
export const pathOf = (passage: number): string => `${folderOf(passage)}/${documentOf(passage)}.txt`;

interface Sentence {
  text: string;
  tokens: number;
}

/** Any number of different passages made of real sentences, and real questions. */
export class Corpus {
  readonly #sentences: Sentence[];
  readonly #questions: string[];

  constructor(data: string) {
    const sets = SOURCES.map((name) => loadDataSet(data, name, Number.POSITIVE_INFINITY));
    this.#sentences = sets
      .flatMap(({ uploads }) => uploads.flatMap((upload) => ("content" in upload ? sentencesOf(upload.content) : [])))
      .filter((sentence) => sentence.length > 30 && sentence.length < LONGEST_SENTENCE && /^\p{L}/u.test(sentence))
      .map((text) => ({ text, tokens: estimateTokens(text) }));
    const random = seededRandom(1);
    this.#questions = [...new Set(sets.flatMap(({ questions }) => questions.map(({ text }) => oneLine(text))))]
      .map((text) => ({ text, place: random() }))
      .sort((a, b) => a.place - b.place)
      .map(({ text }) => text);
  }

  /** One paragraph of 650 to 950 characters: at the default chunk size, one fits a chunk and two don't. */
  passage(number: number): string {
    const random = seededRandom(Math.imul(number, 0x9e3779b1));
    for (;;) {
      const texts: string[] = [];
      let tokens = 0;
      for (let length = 0, next = 0; length < SHORTEST_PASSAGE; next++) {
        if (texts.length % SENTENCES_IN_A_ROW === 0) next = Math.floor(random() * this.#sentences.length);
        const sentence = this.#sentences[next % this.#sentences.length] as Sentence;
        texts.push(sentence.text);
        length += sentence.text.length + 1;
        tokens += sentence.tokens;
      }
      if (tokens <= MOST_TOKENS) return texts.join(" ");
    }
  }

  passages(from: number, to: number): string[] {
    return Array.from({ length: to - from }, (_, offset) => this.passage(from + offset));
  }

  /** Gives a function that hands out each question once, so that no cache can help. */
  questions(): () => string {
    const remaining = [...this.#questions];
    return () => {
      const question = remaining.pop();
      if (!question) throw new Error(`The data has only ${this.#questions.length} questions. Lower --queries.`);
      return question;
    };
  }
}

const oneLine = (text: string): string => text.normalize().replace(/\s+/g, " ").trim();
const sentencesOf = (text: string): string[] =>
  splitSentences(text).map(({ start, end }) => oneLine(text.slice(start, end)));
