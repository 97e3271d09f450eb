import type { Passage } from "../../api/search.ts";
import type { Span } from "../../text/cuts.ts";
import { splitSentences } from "../../text/sentences.ts";
import { type Language, languageOf, terms } from "../../text/terms.ts";

export type Readable = Pick<Passage, "text" | "title" | "path" | "heading" | "page">;

export interface Sentence extends Span {
  text: string;
  terms: Set<string>;
}

/** A passage taken apart once, for all the claims that are held against it. */
export interface Reading {
  text: string;
  /** What the model was told about the passage, and may repeat: its title, path, heading and page. */
  label: string;
  language: Language;
  sentences: Sentence[];
  terms: Set<string>;
}

export function readPassage({ text, title, path, heading, page }: Readable): Reading {
  const language = languageOf(text);
  const label = [title, path, heading].filter(Boolean).join(" | ") + (page ? ` | page ${page}` : "");
  const sentences = splitSentences(text).map((span) => {
    const sentence = text.slice(span.start, span.end);
    return { ...span, text: sentence, terms: new Set(terms(sentence, language)) };
  });
  const all = new Set([...terms(label, language), ...sentences.flatMap((sentence) => [...sentence.terms])]);
  return { text, label, language, sentences, terms: all };
}
