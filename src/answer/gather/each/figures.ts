import { compare, type Figure } from "../../../tables/decimal.ts";
import { type DecimalMark, decimalMarkOf, readFigure } from "../../../tables/figures.ts";
import { locateDates } from "../../../text/dates.ts";
import { fold } from "../../../text/fold.ts";
import type { Sentence } from "../../../text/reading.ts";
import { stem } from "../../../text/stem.ts";
import { isStopWord } from "../../../text/stop-words.ts";
import { terms } from "../../../text/terms.ts";
import type { SourcePassage } from "../../passages/index.ts";
import { readPassage } from "../../passages/reading.ts";
import { Wording } from "../../words/wording.ts";
import { HEAD, headOf, type Member } from "./series.ts";

/** One document's figure, and the sentence that it is quoted from. */
export interface Quoted {
  member: Member;
  passage: SourcePassage;
  sentence: Sentence;
  figure: Figure;
  /** The words just before it, such as "Amount due". */
  label: string;
}

const CURRENCY = String.raw`(?:[A-Z]{0,2}\p{Sc}|EUR|USD|GBP|CHF)`;
/** Not a part of an identifier, a date or a time. */
const TYPED_FIGURE = new RegExp(
  String.raw`(?<![\p{L}\p{N}.,/#]|[\p{L}\p{N}][-:])-?(?:${CURRENCY} ?)?-?(?:\d{1,3}(?:[ \u00a0\u202f]\d{3})+(?=,\d\d\b)[\d,]+|\d+(?:[.,']\d+)*)` +
    String.raw`(?: ?(?:${CURRENCY}|%)(?! ?\d))?(?![\p{L}\p{N}]|[-/:.,]\d)`,
  "gu",
);
const LABEL_WORDS = 5;
/** For each of the question's words beside a figure, for a word such as "total" or "due", and for being money. */
const WORTH = { asked: 3, due: 1.5, money: 1 };
/** A word that names the whole document says little of one figure in it. */
const IN_HEAD = 0.34;
/** The share of the documents that must label their figure alike for that label to be looked for in all. */
const USUAL = 0.5;

type Candidate = Quoted & { worth: number };

export const isMoney = ({ unit = "" }: Figure): boolean => /\p{Sc}|^[A-Z]{3}$/u.test(unit);

/**
 * The figure that a question asks for, from each document that has one. `named` are the documents of the kind meant; any
 * other gives a figure only if it is labelled as theirs are.
 */
export function quoteFigures(topic: string[], members: Member[], named: Member[]): Quoted[] {
  const candidates = new Map(members.map((member) => [member, candidatesIn(member, topic)]));
  const firsts = named.flatMap((member) => candidates.get(member)?.[0] ?? []);
  const usual = (key: (each: Candidate) => string): Candidate[] =>
    [...Map.groupBy(firsts, key).values()].sort((a, b) => b.length - a.length)[0] ?? [];
  const [labelled, [inUsualUnit]] = [usual(({ label }) => label), usual(({ figure }) => figure.unit ?? "")];
  const [typical] = labelled.length >= Math.max(2, firsts.length * USUAL) ? labelled : [];
  return members.flatMap((member) => {
    const own = candidates.get(member)?.filter(({ figure }) => figure.unit === inUsualUnit?.figure.unit) ?? [];
    // A bill that lacks its total must not give its standing charge instead.
    const isAsGood = ({ worth }: Candidate): boolean => named.includes(member) && worth >= (typical?.worth ?? 0);
    return own.find(({ label }) => label !== "" && label === typical?.label) ?? own.find(isAsGood) ?? [];
  });
}

/** The likeliest first. Of equals the largest, as a total is. */
function candidatesIn(member: Member, topic: string[]): Candidate[] {
  const whole = headOf(member);
  const mark = decimalMarkOf(member.passages.flatMap(({ text }) => text.match(TYPED_FIGURE) ?? [])) ?? ".";
  const candidates = member.passages.flatMap((passage) => {
    const { sentences, language } = readPassage(passage);
    const asked = topic.map((word) => stem(word, language));
    // "You used 181 kWh" may stand near the top, and still doesn't say what the document is.
    const headBefore = (sentence: Sentence): Set<string> =>
      passage === member.passages[0] && sentence !== sentences[0] && sentence.start < HEAD
        ? headOf(member, sentence.start)
        : whole;
    return sentences.flatMap((sentence, at) =>
      figuresIn(sentence.text, sentences[at - 1]?.text ?? "", mark).flatMap(({ figure, label, next }) => {
        const beside = new Set(terms(`${label} ${next}`, language));
        const head = headBefore(sentence);
        const hits = asked.reduce((sum, term) => sum + (beside.has(term) ? (head.has(term) ? IN_HEAD : 1) : 0), 0);
        const isOfUnit = !figure.unit && asked.includes(stem(fold(next), language));
        const isDue = Wording.of(label).has("due");
        if (!(isMoney(figure) || isOfUnit || hits >= 1 || (isDue && figure.scale === 2))) return [];
        const worth =
          WORTH.asked * (hits + Number(isOfUnit)) + WORTH.due * Number(isDue) + WORTH.money * Number(isMoney(figure));
        const unit =
          figure.unit ?? (next && !isStopWord(fold(next), language) && (isOfUnit || hits >= 1) ? next : undefined);
        return { member, passage, sentence, figure: { ...figure, unit }, label, worth };
      }),
    );
  });
  return candidates.sort((a, b) => b.worth - a.worth || compare(b.figure, a.figure));
}

/** Each with the words before it and the word after it. A form may have a figure's label on the line `above`. */
function figuresIn(text: string, above: string, mark: DecimalMark): { figure: Figure; label: string; next: string }[] {
  const dates = locateDates(fold(text)).map((date) => date.text);
  return [...text.matchAll(TYPED_FIGURE)].flatMap(({ 0: typed, index }, nth, found) => {
    const figure = readFigure(typed, mark);
    if (!figure || (!isMoney(figure) && dates.some((date) => date.includes(typed)))) return [];
    const previous = found[nth - 1];
    const lead = text.slice(previous ? previous.index + previous[0].length : 0, index);
    const words = (previous || /\p{L}/u.test(lead) ? lead : above).match(/\p{L}+/gu) ?? [];
    const [, next = ""] = /^ ?(\p{L}+)/u.exec(text.slice(index + typed.length)) ?? [];
    return { figure, label: words.slice(-LABEL_WORDS).join(" "), next };
  });
}
