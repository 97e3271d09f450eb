import { tooLarge } from "../container/faults.ts";
import { readPieces } from "../container/pieces.ts";
import type { Source } from "../types.ts";

/** postal-mime holds a message several times over. */
const LARGEST_MESSAGE = 16 * 1024 * 1024;
const LONGEST_HEADER_LINE = 1000;
const MBOX_SEPARATOR = /^From \S+ .*\d\d:\d\d/;
const ATTACHMENT_HEADER = /^content-(?:type:\s*(?:application|image|audio|video|font)\/|disposition:\s*attachment)/i;
const BASE64_HEADER = /^content-transfer-encoding:\s*base64/i;
const [LINE_FEED, SPACE] = [0x0a, 0x20];
const FULL_BASE64_LINE = 60;

/**
 * The message in an .eml file, or each in an mbox. Attachments are nearly all of a large message and are never read,
 * so their bytes are left out. `charset` replaces the ones that the headers declare.
 */
export async function* rawMessages(source: Source, charset: string | undefined): AsyncGenerator<Uint8Array> {
  const utf8 = new TextDecoder();
  let message = new ByteBuilder();
  let isMbox: boolean | undefined;
  let part = { inHeaders: true, isAttachment: false, isBase64: false };
  for await (const lines of linesOf(source)) {
    for (let line of lines) {
      const isPayload = !part.inHeaders && part.isAttachment && part.isBase64;
      if (isPayload && line.length >= FULL_BASE64_LINE && line[0] !== 0x2d && !line.includes(SPACE)) continue;
      const text = utf8.decode(line.subarray(0, LONGEST_HEADER_LINE));
      if (message.size === 0 && !text.trim()) continue;
      isMbox ??= MBOX_SEPARATOR.test(text);
      const startsMessage = isMbox && MBOX_SEPARATOR.test(text);
      if (startsMessage || text.startsWith("--")) part = { inHeaders: true, isAttachment: false, isBase64: false };
      if (startsMessage) {
        if (message.size > 0) yield message.bytes();
        message = new ByteBuilder();
        continue;
      }
      if (part.inHeaders) {
        part.inHeaders = text.trim() !== "";
        part.isAttachment ||= ATTACHMENT_HEADER.test(text);
        part.isBase64 ||= BASE64_HEADER.test(text);
        if (charset && /charset=/i.test(text)) line = encode(text.replace(/(?<=charset="?)[\w-]+/i, () => charset));
      }
      const hasByteOrderMark = message.size === 0 && line[0] === 0xef;
      message.add(hasByteOrderMark ? line.subarray(3) : line);
    }
  }
  if (message.size > 0) yield message.bytes();
}

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

class ByteBuilder {
  size = 0;
  #buffer = new Uint8Array(4096);

  add(line: Uint8Array): void {
    const size = this.size + line.length;
    if (size > LARGEST_MESSAGE) throw tooLarge("a message in it has more than 16 MB of text");
    if (size > this.#buffer.length) this.#buffer = new Uint8Array(this.#buffer.buffer.transfer(2 * size));
    this.#buffer.set(line, this.size);
    this.size = size;
  }

  bytes(): Uint8Array {
    return this.#buffer.subarray(0, this.size);
  }
}

/** With their line ends, in batches. */
async function* linesOf(source: Source): AsyncGenerator<Uint8Array[]> {
  let unfinished = new ByteBuilder();
  for await (const piece of readPieces(source)) {
    const lines: Uint8Array[] = [];
    let start = 0;
    for (let end = piece.indexOf(LINE_FEED) + 1; end > 0; end = piece.indexOf(LINE_FEED, end) + 1) {
      if (start === 0) unfinished.add(piece.subarray(0, end));
      lines.push(start === 0 ? unfinished.bytes() : piece.subarray(start, end));
      start = end;
    }
    if (start > 0) unfinished = new ByteBuilder();
    unfinished.add(piece.subarray(start));
    yield lines;
  }
  yield [unfinished.bytes()];
}
