import { UnreadableFile } from "../types.ts";

/** ASCII and the alphabets from Latin to Thai, whose high bytes in UTF-16 are control characters in other encodings. */
const ALPHABETIC = /[\t\n\r -~\u00a0-\u06ff\u0900-\u0e7f\u1e00-\u1eff\u2010-\u2026]/g;
const EAST_ASIAN = /[\u3000-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff5e]/g;
/** Two ASCII letters also read as one Chinese character, but never as one of these. */
const EAST_ASIAN_BREAK = /[。、，！ \n]/g;

/** The encoding that a byte-order mark names. */
export function encodingOfMark(head: Uint8Array): string | undefined {
  const opens = (...bytes: number[]): boolean => bytes.every((byte, at) => head[at] === byte);
  if (opens(0xff, 0xfe, 0, 0) || opens(0, 0, 0xfe, 0xff)) {
    throw new UnreadableFile("bad_encoding", "This file is in UTF-32, which Carrel can't read. Save it as UTF-8.");
  }
  if (opens(0xef, 0xbb, 0xbf)) return "utf-8";
  if (opens(0xff, 0xfe)) return "utf-16le";
  return opens(0xfe, 0xff) ? "utf-16be" : undefined;
}

/** The byte order in which unmarked bytes read as UTF-16 text, if there is one. */
export function guessUtf16(head: Uint8Array): string | undefined {
  const lowBytes = head.reduce((count, byte) => count + Number(byte < 9), 0);
  const score = (encoding: string): number => {
    const text = new TextDecoder(encoding).decode(head);
    const share = (pattern: RegExp): number => (text.match(pattern)?.length ?? 0) / text.length;
    const alphabetic = share(ALPHABETIC);
    const breaks = share(EAST_ASIAN_BREAK);
    const plausible = alphabetic + share(EAST_ASIAN) + 2 * share(/[\u{1f000}-\u{1faff}]/gu);
    const telling = breaks > 0.01 || (alphabetic > 0.5 && lowBytes > text.length / 2);
    // A stray NUL after a space would pass for a break.
    const readsAsAscii = alphabetic < 0.3 && head.every((byte) => byte < 0x80) && !/[。、ぁ-ん가-힣]/.test(text);
    return plausible > 0.9 && telling && !readsAsAscii ? plausible + alphabetic + breaks : 0;
  };
  const [little, big] = [score("utf-16le"), score("utf-16be")];
  if (little === 0 && big === 0) return undefined;
  return little >= big ? "utf-16le" : "utf-16be";
}
