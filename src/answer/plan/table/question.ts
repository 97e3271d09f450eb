import { overlaps, type Span } from "../../../text/cuts.ts";
import { stem } from "../../../text/stem.ts";
import { isStopWord } from "../../../text/stop-words.ts";
import { languageShown, type SheetKind, type SheetPhrase, sheetPhrasesOf } from "../../words/sheet-phrases.ts";
import { type Token, tokensOf } from "../../words/tokens.ts";
import { Wording } from "../../words/wording.ts";

/** A question to a table is short. A longer message is read no further. */
const LONGEST = 400;
/** Inflected languages change a word's last letters, and not all of them have a stemmer. */
const INFLECTION = { shared: 5, ending: 2 };

/** "The average age" needs a column of ages, though "the total cost" is content with any of money. */
const OF_NAMES: SheetKind[] = [
  "share",
  "distance",
  "duration",
  "age",
  "outflow",
  "inflow",
  "rate",
  "person",
  "ledger",
  "yes",
];

/** A question, word by word, as it is held against tables. */
export class TableQuestion {
  readonly wording: Wording;
  readonly tokens: Token[];
  readonly phrases: SheetPhrase[];
  /** The words that only a table can account for. */
  readonly subjects: Token[];
  readonly isEnglish: boolean;
  readonly #stems: string[];

  constructor(text: string) {
    this.wording = Wording.of(text.slice(0, LONGEST).toWellFormed());
    this.tokens = tokensOf(this.wording.text);
    this.phrases = sheetPhrasesOf(this.wording);
    this.isEnglish = languageShown(this.wording) === "english";
    this.#stems = this.tokens.map(({ folded }) => stem(folded, this.wording.language));
    const general = ["padding", "framing", "document", "all", "list", "continuing", "asking", "self"] as const;
    const listed = [...this.phrases.filter(({ kind }) => !OF_NAMES.includes(kind)), ...this.wording.find(...general)];
    this.subjects = this.tokens.filter(
      (token) => !this.isSlight(token) && !listed.some((span) => overlaps(span, token)),
    );
  }

  find(...kinds: SheetKind[]): SheetPhrase[] {
    return this.phrases.filter(({ kind }) => kinds.includes(kind));
  }

  /** A function word, or the "s" of "Dana's". */
  isSlight({ folded }: Token): boolean {
    return /^[a-z]$|^(?:isn|aren|wasn|weren|didn|don)$/.test(folded) || isStopWord(folded, this.wording.language);
  }

  textOf({ start, end }: Span): string {
    return this.wording.text.slice(start, end);
  }

  /** The places of the tokens that are this folded word, in any form. */
  placesOf(word: string): number[] {
    const stemmed = stem(word, this.wording.language);
    return this.tokens.flatMap(({ folded }, at) =>
      this.#stems[at] === stemmed || (!this.isEnglish && isInflected(folded, word)) ? at : [],
    );
  }

  /** The tokens whose words a text has. */
  foundIn(text: string): Token[] {
    const words = new Set(tokensOf(text).map(({ folded }) => folded));
    const initials = new Set(this.tokens.map(({ folded }) => folded.slice(0, 2)));
    const places = new Set([...words].flatMap((word) => (initials.has(word.slice(0, 2)) ? this.placesOf(word) : [])));
    return this.tokens.filter((_, at) => places.has(at));
  }

  /** Whether the first ends before the second starts, with at most so many words between, function words aside. */
  leadsTo(first: Span, second: Span, words = 0): boolean {
    const between = this.tokens.filter(({ start, end }) => start >= first.end && end <= second.start);
    return (
      first.end <= second.start &&
      between.length <= words + 3 &&
      between.filter((token) => !this.isSlight(token)).length <= words
    );
  }
}

function isInflected(one: string, other: string): boolean {
  const shared = Math.max(INFLECTION.shared, Math.max(one.length, other.length) - INFLECTION.ending);
  return one.length >= shared && one.slice(0, shared) === other.slice(0, shared) && !/\d/.test(one);
}

/** The parts of a question that have been understood. Each word is used once. */
export class Taken {
  readonly spans: Span[] = [];

  add(...spans: (Span | undefined)[]): void {
    this.spans.push(...spans.flatMap((span) => span ?? []));
  }

  has(span: Span): boolean {
    return this.spans.some((taken) => overlaps(taken, span));
  }

  free<S extends Span>(spans: S[]): S[] {
    return spans.filter((span) => !this.has(span));
  }
}
