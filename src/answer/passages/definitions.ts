import { fold } from "../../text/fold.ts";

const COPULA = String.raw`(?:is|are|was|were|ist|sind|es|son|est|sont) (?:an?|the|eine?|der|die|das|una?|une|el|la|le)\b`;
const AFTER = String.raw`(?: ?\([^)]{0,80}\))?["”']?(?: ${COPULA}|, (?:an?|eine?|una?|une)\b| (?:means|refers to|stands for|is defined)\b|: |是)`;
const BEFORE = String.raw`(?:\b(?:called|named|known as|termed|we (?:call|name)(?: \p{L}+){0,5}) ["“']?|\()`;

/** Whether a sentence says what a term is: "X is a…", "X, a…", "…called X", or "…(X)" after what it abbreviates. */
export function definerOf(term: string[]): (sentence: string) => boolean {
  if (term.length === 0) return () => false;
  // Either may be inflected, and a small word may stand between two.
  const spelt = term
    .map((word) => String.raw`${RegExp.escape(word.replace(/(?<=....)e?s$/, ""))}\p{L}{0,2}(?!\p{sc=Latin})`)
    .join(String.raw`[\s\-]*(?:\p{L}{1,3} )?`);
  const pattern = new RegExp(String.raw`(?<!\p{L})${spelt}${AFTER}|${BEFORE}${spelt}(?! \p{L}{4})`, "u");
  return (sentence) => pattern.test(fold(sentence).replace(/[*_]/g, "").replace(/\s+/g, " "));
}
