import type { HistoryMessage } from "../../api/chat.ts";
import { fold } from "../../text/fold.ts";
import { type Language, languageOf, terms } from "../../text/terms.ts";
import { tokenize } from "../check/tokens.ts";

const set = (list: string): Set<string> => new Set(fold(list).split(/\s+/));

const POINTING_WORDS: Partial<Record<Language, Set<string>>> = {
  english: set("it its that this these those they them their he him his she her ones same former latter else"),
  german: set("er sie ihn ihm ihr ihre sein seine dies dieser diese dieses dafür davon dazu damit dort dessen deren"),
  spanish: set("eso esto ese esa esos esas ella ellos ellas su sus allí ahí"),
  french: set("ça cela ceci celui celle ceux il elle ils elles son sa ses leur leurs"),
  italian: set("questo questa quello quella esso lui lei loro suo sua"),
  portuguese: set("isso isto esse essa ele ela eles elas dele dela seu sua"),
  dutch: set("dat dit deze hij zij ze haar hun daar"),
};
const POINTING_IN_OTHER_SCRIPTS = set(
  "это этот эта эти этого он она оно они его её их него неё них там 它 他 她 这 這 那 其 该 그 ذلك هذا هذه تلك มัน เขา นั้น",
);
/** A question that is left unfinished, or that ends on a pointing word which is elsewhere an article or a filler. */
const CONTINUES =
  /^[\s¿]*(?:(?:and|but|also|so|then|what about|how about|und|aber|was ist mit|y|pero|et|mais|e)\b|(?:а|и|но) |แล้ว|では|それ)|呢[?\s]*$/;
const ENDS_POINTING = /\b(?:das|es|there|then|one|more)[?\s]*$|^(?:それ|その)/;

/** What a question's wording says about whether it leans on an earlier one. */
export interface Cues {
  /** It has a word such as "it" or "that". */
  points: boolean;
  /** It opens as in "And…" or "What about…". */
  continues: boolean;
  names: string[];
  /** About how many words of substance it has. */
  size: number;
}

export function cuesOf(question: string): Cues {
  const language = languageOf(question);
  const folded = fold(question);
  const pointing = (word: string): boolean =>
    POINTING_IN_OTHER_SCRIPTS.has(word) || !!POINTING_WORDS[language]?.has(word);
  const size = terms(question, language)
    .filter(isTopical)
    .reduce((sum, term) => sum + (/^[\u3000-\ud7af]/.test(term) ? 0.5 : 1), 0);
  return {
    points:
      size === 0 || ENDS_POINTING.test(folded) || tokenize(question, language).some((token) => pointing(token.folded)),
    continues: CONTINUES.test(folded),
    names: namesIn(question),
    size,
  };
}

/** Chinese terms are characters and overlapping pairs. The characters alone are counted, about two to a word. */
export const isTopical = (word: string): boolean =>
  !/^[\u3000-\ud7af]{2}|^[多少]$/.test(word) && !POINTING_IN_OTHER_SCRIPTS.has(word);

export function namesIn(text: string): string[] {
  const language = languageOf(text);
  const isName = language === "german" ? /^\p{Lu}.*[\p{Lu}\d]/u : /^\p{Lu}./u;
  return tokenize(text, language)
    .filter(({ text, isContent, opens }) => isContent && isName.test(text) && (!opens || /.[\p{Lu}\d]/u.test(text)))
    .map(({ text }) => text);
}

const QUESTIONS_BACK = 6;
const LONGEST_SUBJECT = 500;

/** The last question that stood on its own, with the names that the follow-ups since have brought in. */
export function subjectOf(history: HistoryMessage[]): string {
  const questions = history.filter(({ role }) => role === "user").slice(-QUESTIONS_BACK);
  let subject = "";
  for (const { content } of questions) {
    const question = content.slice(0, LONGEST_SUBJECT);
    const cues = cuesOf(question);
    if (!subject || !(cues.points || cues.continues) || (cues.names.length > 0 && cues.size > 3)) subject = question;
    else if (cues.names.length > 0) subject = `${withoutNames(subject)} ${cues.names.join(" ")}`;
  }
  return subject;
}

export const withoutNames = (text: string): string =>
  namesIn(text).reduce((rest, name) => rest.replace(name, ""), text);
