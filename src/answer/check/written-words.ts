import { fold } from "../../text/fold.ts";
import { stem } from "../../text/stem.ts";
import { isStopWord, type Language } from "../../text/stop-words.ts";
import { words } from "../../text/words.ts";

/** A word as written, in its place. Search terms won't do for names and negation: they lose case and small words. */
export interface Token {
  text: string;
  folded: string;
  stem: string;
  /** Not a stop word. */
  isContent: boolean;
  denies: boolean;
}

const NEGATORS: Partial<Record<Language, string>> = {
  english: "not no never cannot neither nor none nobody nothing",
  german: "nicht kein keine keinen keinem keiner keines nie niemals weder nichts niemand",
  spanish: "no nunca jamas ni ningun ninguna ninguno nadie tampoco",
  french: "ne n jamais aucun aucune ni",
  italian: "non mai nessun nessuno nessuna",
  portuguese: "nao nunca nem nenhum nenhuma",
  dutch: "niet geen nooit",
  swedish: "inte aldrig ingen inga",
  danish: "ikke aldrig ingen",
  norwegian: "ikke aldri ingen",
  finnish: "ei eivat",
  hungarian: "nem sem soha",
  romanian: "nu niciodata",
  turkish: "degil degildir yok",
  polish: "nie nigdy",
  indonesian: "tidak bukan",
  vietnamese: "khong chua",
};
const IN_OTHER_SCRIPTS =
  "не нет ни никогда ні δεν لا لم لن ليس ليست ولا ولم לא אין नहीं ไม่ ไม่ได้ ไม่มี ไม่ใช่ 不 没 沒 未 无 無 않 없";
/** "Not only", "no more than", "No. 5" and a "No," that answers the question deny nothing. */
const NOT_A_DENIAL =
  /^(?: (?:only|just|more|less|later|fewer|until|nur|solo|только)(?!\p{L})|[仅但同过论少久断管数,]|\. ?\d)/u;

const UNSPACED = String.raw`\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const BY_CHARACTER = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}`;
const LETTER = String.raw`[[\p{L}\p{M}\p{N}]--[${UNSPACED}${BY_CHARACTER}]]`;
const TOKEN = new RegExp(
  String.raw`([${UNSPACED}]+)|[${BY_CHARACTER}]|(?:\p{Lu}\.){2,}|\d+(?:[.,]\d+)+|${LETTER}+(?:['’][st](?!\p{L}))?`,
  "gv",
);

export function tokenize(text: string, language: Language): Token[] {
  const negators = new Set(`${NEGATORS[language]} ${IN_OTHER_SCRIPTS}`.split(" "));
  return [...text.matchAll(TOKEN)].flatMap(({ 0: run, 1: unspaced, index }) =>
    (unspaced ? words(run) : [run.replace(/\.(?!\d)|,|['’]s$/g, "")]).map((word) => {
      const folded = fold(word);
      const isNegator = folded.endsWith("n't") || negators.has(folded);
      const after = text.slice(index + run.length, index + run.length + 12);
      const denies = isNegator && (unspaced !== undefined || !NOT_A_DENIAL.test(after));
      const isContent = !isNegator && !isStopWord(folded, language);
      return { text: word, folded, stem: stem(folded, language), isContent, denies };
    }),
  );
}

export const hasDenial = (text: string, language: Language): boolean =>
  tokenize(text, language).some(({ denies }) => denies);
