const WORD = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]|[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu;
/** What Markdown and HTML references hold beside the document's words: link targets, comments, tags and entities. */
const MARKUP = /\]\((?:[^()\s]|\([^()\s]*\))*\)|<!--.*?-->|<(style|title)\b.*?<\/\1>|<[/!]?[a-z][^<>]*>|&#?\w+;/gis;

export interface Recall {
  /** The share of the reference's distinct words that the text has. */
  distinct: number;
  /** The same, when a word must appear as often as it does in the reference. */
  counted: number;
  missing: string[];
}

/** This has its own idea of a word, so that a change to the product's cannot move the figures. */
export function wordRecall(text: string, reference: string, { isMarkup }: { isMarkup: boolean }): Recall {
  const found = countWords(text);
  const wanted = [...countWords(isMarkup ? reference.replace(MARKUP, " ") : reference)];
  const missing = wanted.filter(([word]) => !found.has(word)).map(([word]) => word);
  const sum = (counts: number[]): number => counts.reduce((total, count) => total + count, 0);
  const matched = sum(wanted.map(([word, count]) => Math.min(count, found.get(word) ?? 0)));
  return {
    distinct: 1 - missing.length / wanted.length,
    counted: matched / sum(wanted.map(([, count]) => count)),
    missing,
  };
}

function countWords(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const word of text.normalize("NFKC").toLowerCase().match(WORD) ?? []) {
    counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  return counts;
}
