import { fold } from "../../text/fold.ts";
import type { Language } from "../../text/terms.ts";
import { hasRun, type Token } from "./tokens.ts";

const set = (list: string): Set<string> => new Set(fold(list).split(/\s+/));

const BY_LANGUAGE: Partial<Record<Language, Set<string>>> = {
  english: set("not no never cannot neither nor none nobody nothing"),
  german: set("nicht kein keine keinen keinem keiner keines nie niemals weder nichts niemand"),
  spanish: set("no nunca jamás ni ningún ninguna ninguno nadie tampoco"),
  french: set("ne n jamais aucun aucune ni"),
  italian: set("non mai nessun nessuno nessuna"),
  portuguese: set("não nunca nem nenhum nenhuma"),
  dutch: set("niet geen nooit"),
  swedish: set("inte aldrig ingen inga"),
  danish: set("ikke aldrig ingen"),
  norwegian: set("ikke aldri ingen"),
  finnish: set("ei eivät"),
  hungarian: set("nem sem soha"),
  romanian: set("nu niciodată"),
  turkish: set("değil değildir yok"),
  polish: set("nie nigdy"),
  indonesian: set("tidak bukan"),
  vietnamese: set("không chưa"),
};
const IN_OTHER_SCRIPTS = set(
  "не нет ни никогда ні δεν لا لم لن ليس ليست ولا ولم לא אין नहीं ไม่ ไม่ได้ ไม่มี ไม่ใช่ 不 没 沒 未 无 無 않 없",
);
/** Words that may say the same as a negation, as "failed to" does. They excuse one, and are never taken for one. */
const IMPLIED =
  /^(?:without|un\p{L}{4,}|non|fail|refus|lack|den[iy]|prohibit|forb[ia]d|ban|exclu|except|impossib|free|ohne|sin$|sans$|без|非|禁)/u;
/** "Not only", "no more than" and the like deny nothing. */
const NOT_A_DENIAL = /^(?:only|just|more|less|later|fewer|until|nur|solo|только|仅|但|同|过|论|少|久|断|管|数)$/;
const REACH = 3;

export function isNegator(tokens: Token[], at: number, language: Language): boolean {
  const [word = "", next] = [tokens[at]?.folded, tokens[at + 1]];
  if (!word.endsWith("n't") && !IN_OTHER_SCRIPTS.has(word) && !BY_LANGUAGE[language]?.has(word)) return false;
  // "No, it opened in May" answers the question, and denies nothing that follows.
  if (tokens[at]?.opens && next?.opensClause) return false;
  // "No. 5" is a number.
  if (word === "no" && /^\d/.test(next?.folded ?? "") && next?.opensClause) return false;
  return !NOT_A_DENIAL.test(next?.folded ?? "");
}

/** Whether one text denies something that the other states. */
export function contradicts(claim: Token[], evidence: Token[], language: Language): boolean {
  return denies(claim, evidence, language) || denies(evidence, claim, language);
}

function denies(text: Token[], other: Token[], language: Language): boolean {
  return text.some((_, at) => {
    if (!isNegator(text, at, language)) return false;
    const around = text.slice(Math.max(0, at - 2), at + 3);
    if (hasRun(other, around)) return false;
    const affirmed = around.filter((token) => token !== text[at]);
    if (affirmed.length >= 3 && hasRun(other, affirmed) && !hasRun(text, affirmed)) return true;
    return deniesWhatIsStated(text, at, other, language);
  });
}

function deniesWhatIsStated(text: Token[], at: number, other: Token[], language: Language): boolean {
  const denied = deniedWords(text, at);
  if (denied.length === 0 || !hasRun(other, denied)) return false;
  const placesIn = (tokens: Token[]): number[] =>
    tokens.flatMap(({ stem }, i) => (stem === denied[0]?.stem ? [i] : []));
  // A text that also states the word elsewhere may have the very words that the other repeats.
  const isRepeated = (i: number): boolean =>
    !isNearNegation(text, i, language) && hasRun(other, text.slice(Math.max(0, i - 1), i + 2));
  return !placesIn(text).some(isRepeated) && !placesIn(other).some((i) => isNearNegation(other, i, language));
}

function clauseAround(tokens: Token[], at: number): { start: number; end: number } {
  const start = tokens.findLastIndex((token, i) => i <= at && token.opensClause);
  const end = tokens.findIndex((token, i) => i > at && token.opensClause);
  return { start: Math.max(0, start), end: end < 0 ? tokens.length : end };
}

/** The first words of substance after a negator or, where it ends its clause as in German, the last before it. */
function deniedWords(tokens: Token[], at: number): Token[] {
  const { start, end } = clauseAround(tokens, at);
  const substance = (run: Token[]): Token[] => run.filter(({ isContent, folded }) => isContent || /^\d/.test(folded));
  const after = substance(tokens.slice(at + 1, end));
  const width = /\p{sc=Han}/u.test(tokens[at]?.text ?? "") ? 2 : 1;
  return after.length > 0 ? after.slice(0, width) : substance(tokens.slice(start, at)).slice(-width);
}

function isNearNegation(tokens: Token[], at: number, language: Language): boolean {
  const { start, end } = clauseAround(tokens, at);
  for (let i = start; i < Math.min(end, at + 1 + REACH); i++) {
    if (isNegator(tokens, i, language)) return true;
    if (i < at && at - i <= REACH && IMPLIED.test(tokens[i]?.folded ?? "")) return true;
  }
  return false;
}
