import { UNSPACED } from "../characters.ts";

/** Joins a line to the next line of the same paragraph. */
export type JoinLines = (line: string, next: string) => string;

const WORD = /\p{L}+(?:[-‐]\p{L}+)*/gu;
/** English words that start a hyphenated compound far more often than a longer word. */
const COMPOUND_HEADS = new Set("self well long short high low third cross full half real year state open".split(" "));
/** German and Dutch leave a hyphen hanging before these, as English does: "pre- and post-war". */
const CONJUNCTION = /^(?:and|or|und|oder|bzw|sowie)$/;
/** Typesetters hyphenate one line in ten or twenty. With far fewer, the hyphens at line ends are the author's own. */
const UNHYPHENATED_LINES_PER_HYPHEN = 80;

/** With no dictionary for every language, the words of the nearby pages tell a real hyphen from a typesetter's. */
export function lineJoiner(nearbyLines: string[]): JoinLines {
  let vocabulary: Set<string> | undefined;
  const isKnown = (word: string): boolean => {
    vocabulary ??= wordsOf(nearbyLines);
    return vocabulary.has(word.toLowerCase());
  };
  const fullLines = nearbyLines.filter((line) => line.length > 30);
  const broken = nearbyLines.filter((line) => /\p{Ll}[-‐]$/u.test(line.slice(-2)));
  const hyphenates = fullLines.length < UNHYPHENATED_LINES_PER_HYPHEN * Math.max(2, broken.length);

  const isOwnHyphen = (head: string, tail: string): boolean => {
    if (isKnown(`${head}-${tail}`)) return true;
    if (isKnown(head + tail)) return false;
    if (/^\p{Lu}/u.test(tail) ? !/\p{Lu}{2}$/u.test(head) : /^.$|\p{Lu}$/u.test(head)) return true;
    if (/[-‐]/.test(head + tail)) return isKnown(head.replace(/.*[-‐]/, "")) || /[-‐](the|of|to|by|a|in)$/.test(head);
    if (tail.length < 4) return !hyphenates && isKnown(tail);
    if (COMPOUND_HEADS.has(head.toLowerCase())) return !/^(ness|ment|ings)/.test(tail);
    return isKnown(tail) && (!hyphenates || (head.length > 3 && isKnown(head)));
  };

  return (line, next) => {
    const end = line.slice(-60);
    if (end.endsWith("\u00ad")) return line.slice(0, -1) + next;
    const tail = /^\p{L}+(?:[-‐]\p{L}+)*/u.exec(next)?.[0];
    if (/\S[-‐]$/.test(end)) {
      const head = /[\p{L}‐-]*\p{L}(?=.$)/u.exec(end)?.[0];
      if (!head || !tail) return line + next;
      if (CONJUNCTION.test(tail) && !isKnown(head + tail)) return `${line} ${next}`;
      return (isOwnHyphen(head, tail) ? line : line.slice(0, -1)) + next;
    }
    if (UNSPACED.test(end.at(-1) ?? "") && UNSPACED.test(next[0] ?? "")) return line + next;
    // Korean has spaces, but may break a line inside a word.
    const korean = /\p{sc=Hangul}+$/u.exec(end)?.[0];
    return (korean && tail && isKnown(korean + tail)) || /\S[/—–]$/.test(end) ? line + next : `${line} ${next}`;
  };
}

/** Leaves out both halves of a word that is broken across lines. */
function wordsOf(lines: string[]): Set<string> {
  const text = lines.join("\n").toLowerCase();
  const words = new Set<string>();
  for (const { 0: word, index } of text.matchAll(WORD)) {
    const isHalf = /^[-‐]\n/.test(text.slice(index + word.length, index + word.length + 2));
    if (!isHalf && !/[-‐]\n/.test(text.slice(index - 2, index))) words.add(word.replaceAll("‐", "-"));
  }
  return words;
}
