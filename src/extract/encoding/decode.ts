import { characterStart } from "../../text/cuts.ts";
import { cleanText } from "../clean.ts";
import { sourceOf } from "../source.ts";
import type { Source } from "../types.ts";
import { chooseEncoding, type EncodingHints } from "./choose.ts";
import { decodeRanges } from "./ranges.ts";

/** A line end or a terminal colour code, whole or begun, at the end of a piece. */
const LAST_SEQUENCE = /\r{1,2}\n?$|(?!\s)\p{Cc}\[[\d;]*[mK]?$/u;

export interface DecodedText {
  /** A guessed encoding, or bytes that aren't valid in the one used. */
  warnings: string[];
  /** Clean text from the beginning, in pieces of a few hundred thousand characters at most. */
  pieces(): AsyncGenerator<string>;
}

/** Opens a file of any size as text. Throws `UnreadableFile` for binary data or an unknown override. */
export async function openText(source: Source, hints: EncodingHints = {}): Promise<DecodedText> {
  const { encoding, warnings } = await chooseEncoding(source, hints);
  return { warnings, pieces: () => cleanPieces(decodeRanges(source, encoding)) };
}

/** As `openText`, for bytes that are already in memory. */
export async function decodeText(
  bytes: Uint8Array,
  hints: EncodingHints = {},
): Promise<{ text: string; warnings: string[] }> {
  const { warnings, pieces } = await openText(sourceOf("", bytes), hints);
  return { text: (await Array.fromAsync(pieces())).join(""), warnings };
}

/** Holds back each piece's last character or sequence, which the next piece may continue. */
async function* cleanPieces(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let held = "";
  for await (const piece of pieces) {
    const text = held + piece;
    const sequence = LAST_SEQUENCE.exec(text.slice(-50))?.[0];
    const cut = sequence ? text.length - sequence.length : characterStart(text, Math.max(0, text.length - 1));
    held = text.slice(cut);
    yield cleanText(text.slice(0, cut));
  }
  yield cleanText(held);
}
