import { fold } from "../../text/fold.ts";
import { languageOf, terms } from "../../text/terms.ts";

const pattern = (list: string, flags = ""): RegExp =>
  new RegExp(fold(list).split(/\s+/).join("|").replaceAll("_", " "), flags);

const SUMMARISE = String.raw`\bsummar[a-z]* \boverview \btl;?dr \bsum_(?:it_|this_)?up \bgist\b \brecap\b
  \b(?:main|key)_(?:points|ideas|takeaways) \bzusammen(?:zu)?fass[a-z]* \bfass[a-z]*(?=_.*zusammen) \büberblick
  \bresum(?:e[nrsz]?|ir|o|a)\b \briass[a-z]* \bsamenvat[a-z]* \bsammanfatt[a-z]* \bstre[sś]z?c[a-z]* \bözet[a-z]*
  резюм[а-я]* перескаж[а-я]* суммир[а-я]* кратко[а-я]* обзор 总结 總結 概括 概述 摘要 要約 まとめ 요약 لخص تلخيص สรุป`;
const WHAT_IS_IN = String.raw`\bwhat(?:'s|s|_is|_are)_(?:in|inside)\b \bwhat(?:'s|s|_is|_are)(?=_.+_about[\s?.!]*$)
  \bwhat_do(?:es)?(?=_.+_(?:say|contain|cover)[\s?.!]*$) \bdescribe\b \btell_me_about\b \bworum_geht \bwas_steht_in
  \bde_qué_(?:se_)?trata \bqué_(?:hay_en|contiene) \bde_quoi_parle \bque_contient о_ч[её]м что_в_ 讲了?什么 说了什么 有什么 内容是什么`;
/** Ways to say "this file". */
const THE_DOCUMENT = String.raw`\b(?:files?|do[ck]ument[a-z]*|docs?|pdfs?|texte?o?s?|papers?|articles?|reports?|uploads?|books?|datei[a-z]*|archivos?|fichiers?)\b
  файл[а-я]* документ[а-я]* текст[а-я]* 文件 文档 文章 文書 ファイル 문서 파일 الملف المستند الوثيقة ไฟล์ เอกสาร`;
/** Words of a request that name no topic. */
const MANNER = String.raw`\b(?:give|write|provide|make|short|brief(?:ly)?|quick(?:ly)?|whole|entire|everything|selected|uploaded|attached|say|contain|cover|bullets?|points?|sentences?|paragraphs?|words?|one|two|three|five|\d+|contents?|library|collection|zusammen|bitte|kurz|favor)\b
  это[а-я]* 一下 请 这[个份篇些] この して ください هذا`;

const [summarise, whatIsIn, theDocument] = [SUMMARISE, WHAT_IS_IN, THE_DOCUMENT].map((list) => pattern(list));
const allWording = pattern(`${SUMMARISE} ${WHAT_IS_IN} ${THE_DOCUMENT} ${MANNER}`, "g");

/** Whether a question could be asking about a whole document. It is cheap, so every question is tried. */
export const mayAskForSummary = (question: string): boolean =>
  [summarise, whatIsIn].some((wording) => wording?.test(fold(question)));

/**
 * Whether it does, given the question without the names of any documents. "Summarise the refund policy" and "What's in
 * the box?" have a topic of their own, and are ordinary questions unless they also point at a document.
 */
export function asksForSummary(rest: string, namesDocument: boolean): boolean {
  const folded = fold(rest);
  const topic = terms(folded.replace(allWording, " "), languageOf(rest));
  const pointsAtDocument = namesDocument || !!theDocument?.test(folded);
  if (topic.length > 0) return namesDocument && !!summarise?.test(folded);
  return pointsAtDocument || !!summarise?.test(folded) || /\b(?:this|these|here)\b/.test(folded);
}
