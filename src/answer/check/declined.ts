import { fold } from "../../text/fold.ts";
import { languageOf } from "../../text/terms.ts";
import { hasDenial } from "./written-words.ts";

/** What models call the passages, and their own knowledge, in the languages that they answer in most. */
const ABOUT_THE_SOURCES = new RegExp(
  fold(
    `\\bpassag \\bpasaje \\bdo[ck]ument \\b[ck]ontext \\btexte?s?\\b \\btextos?\\b \\bsources?\\b \\bquellen \\bfuentes
    \\bexcerpt \\bextrait \\babschnitt \\binforma[tcz]i \\bangaben \\bi_(?:do_not|don't|cannot|can't|couldn't|could_not)
    \\bunable_to_(?:answer|provide) \\bnot_(?:mentioned|specified|stated) \\bno_(?:answer|mention)
    \\bdoes(?:_not|n't)_(?:mention|specify|say)
    \\bich_weiß \\bno_(?:lo_)?sé\\b документ отрыв фрагмент контекст текст информаци не_знаю 文档 段落 文中 资料 信息 上下文 不知道
    文書 情報 문서 정보 المقاطع النص الوثائق معلومات ข้อความ เอกสาร ข้อมูล`,
  )
    .split(/\s+/)
    .map((pattern) => pattern.replaceAll("_", " "))
    .join("|"),
);
const INABILITY = /\b(?:unable to|insufficient|lacks?)\b|ません/;

/**
 * Whether a sentence says that the passages don't hold the answer. Documents talk of documents and information too, so
 * it doesn't if it takes that word from the passage's nearest sentence.
 */
export function declines(sentence: string, nearestQuote: string): boolean {
  const folded = fold(sentence);
  const [subject] = ABOUT_THE_SOURCES.exec(folded) ?? [];
  if (!subject || fold(nearestQuote).includes(subject)) return false;
  return INABILITY.test(folded) || hasDenial(sentence, languageOf(sentence));
}

/** What a sentence that declines goes on to say: "The passages don't mention cats, but no animals may be kept". */
export const afterDeclining = (sentence: string): string | undefined =>
  sentence
    .split(
      /(?:[,;—，] ?| )(?:but|although|though|however,?|aber|sondern|jedoch|pero|sino|mais|но|однако) |[,，]但是?|; /,
    )
    .slice(1)
    .join(", ") || undefined;
