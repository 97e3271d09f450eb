import { overlaps, type Span } from "../../text/cuts.ts";
import { isStopWord } from "../../text/stop-words.ts";
import { type Language, languageOf } from "../../text/terms.ts";
import { dictionaryWords, IS_CJK, words } from "../../text/words.ts";
import { findPhrases, type Phrase } from "./phrases.ts";
import type { Kind } from "./vocabulary.ts";

/** A message and the listed phrases in it. Each reader takes away what it has understood, and the rest is the topic. */
export class Wording {
  /** What has been taken away is blank, so that every offset still holds. */
  readonly text: string;
  readonly language: Language;
  readonly #phrases: Phrase[];

  private constructor(text: string, language: Language, phrases: Phrase[]) {
    this.text = text;
    this.language = language;
    this.#phrases = phrases;
  }

  static of(text: string): Wording {
    return new Wording(text, languageOf(text), findPhrases(text));
  }

  find(...kinds: Kind[]): Phrase[] {
    return this.#phrases.filter(({ kind }) => kinds.includes(kind));
  }

  has(...kinds: Kind[]): boolean {
    return this.find(...kinds).length > 0;
  }

  /** Whether no other word comes before such a phrase. */
  opensWith(kind: Kind): boolean {
    return this.find(kind).some(({ start }) => !/[\p{L}\p{N}]/u.test(this.text.slice(0, start)));
  }

  without(...parts: (Kind | Span | undefined)[]): Wording {
    const spans = parts.flatMap((part) => (typeof part === "string" ? this.find(part) : (part ?? [])));
    const units = this.text.split("");
    for (const { start, end } of spans) units.fill(" ", start, end);
    const left = this.#phrases.filter((phrase) => !spans.some((span) => overlaps(span, phrase)));
    return new Wording(units.join(""), this.language, left);
  }

  only({ start, end }: Span): Wording {
    return this.without({ start: 0, end: start }, { start: end, end: this.text.length });
  }

  /** The folded words that name a subject, once phrases of these kinds are set aside too. */
  topic(...besides: Kind[]): string[] {
    const { text } = this.without("padding", "framing", ...besides);
    const unspaced = /[\u3000-\ud7af]/.test(text) ? dictionaryWords(text).filter((word) => IS_CJK.test(word)) : [];
    const spaced = words(text).filter((word) => !IS_CJK.test(word) && !/^[a-z]$/.test(word));
    return [...new Set([...spaced, ...unspaced])].filter((word) => !isStopWord(word, this.language));
  }

  /** As a query: without the blanks. */
  toString(): string {
    return this.text.replace(/\s+/g, " ").replace(/^[\s,.;:!-]+|\s+$/g, "");
  }
}
