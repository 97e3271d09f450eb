// As a string and again as values, 25 MB of JSON would fill an isolate. So it stays bytes, and is parsed a piece at a time.
import { DEEPEST_NESTING } from "../../api/nesting.ts";
import { characterStart } from "../../text/cuts.ts";
import { malformed } from "./form.ts";
import { tooDeep, tooLargeApart } from "./limits.ts";
import { concatenate } from "./parts.ts";

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = new TextEncoder().encode('"\\[]{}');
/** The most that is parsed at once, of what has no known shape. Tiny values take thirty times their text. */
const MOST_PARSED_BYTES = 2_000_000;
const MOST_ITEMS = 100_000;
const SLICE_BYTES = 500_000;

interface Span {
  start: number;
  end: number;
}

/** `request.bytes` gathers a body's pieces and then joins them, which holds it twice. */
export async function readBody(request: Request): Promise<Uint8Array> {
  const length = Number(request.headers.get("Content-Length"));
  if (!length || !request.body) return request.bytes().catch(malformed);
  const bytes = new Uint8Array(length);
  let filled = 0;
  const write = (piece: Uint8Array): void => {
    bytes.set(piece, filled);
    filled += piece.length;
  };
  await request.body.pipeTo(new WritableStream({ write })).catch(malformed);
  return bytes.subarray(0, filled);
}

export function parsePiece(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch (cause) {
    return malformed(cause);
  }
}

/**
 * Parses a body but for its objects and lists that lie inside `depth` others. Each of those is left as a list of one
 * number, which `item` turns into its bytes.
 */
export function outline(bytes: Uint8Array, depth: number): { value: unknown; item(mark: unknown): Uint8Array } {
  const spans: Span[] = [];
  for (const span of valuesAt(bytes, depth))
    if (bytes[span.start] !== QUOTE && spans.push(span) > MOST_ITEMS) throw tooLargeApart();
  return {
    value: parseWithout(bytes, spans, (index) => `[${index}]`),
    item(mark) {
      const span = Array.isArray(mark) ? spans[mark[0]] : undefined;
      return span ? bytes.subarray(span.start, span.end) : new TextEncoder().encode(JSON.stringify(mark));
    },
  };
}

/** Parses an object. If its `field` is a very long string, that is left empty, and `long` gives its UTF-8 in pieces. */
export function parseBesides(bytes: Uint8Array, field: string): { value: unknown; long?: Iterable<Uint8Array> } {
  if (bytes.length <= SLICE_BYTES) return { value: parsePiece(bytes) };
  const text = valuesAt(bytes, 1).find(({ start, end }) => bytes[start] === QUOTE && end - start > SLICE_BYTES);
  const mark = crypto.randomUUID();
  const value = parseWithout(bytes, text ? [text] : [], () => `"${mark}"`);
  if (!text || Reflect.get(Object(value), field) !== mark) return { value: parseWithout(bytes, [], String) };
  return {
    value: { ...Object(value), [field]: "" },
    long: { [Symbol.iterator]: () => unescaped(bytes.subarray(text.start + 1, text.end - 1)) },
  };
}

function parseWithout(bytes: Uint8Array, spans: Span[], standIn: (index: number) => string): unknown {
  if (spans.reduce((left, { start, end }) => left - (end - start), bytes.length) > MOST_PARSED_BYTES)
    throw tooLargeApart();
  const encoder = new TextEncoder();
  const pieces = spans.flatMap(({ start }, index) => [
    bytes.subarray(spans[index - 1]?.end, start),
    encoder.encode(standIn(index)),
  ]);
  return parsePiece(concatenate([...pieces, bytes.subarray(spans.at(-1)?.end)]));
}

/** The strings, objects and lists that lie inside `depth` others. Whether they are well formed is left to parsing. */
function* valuesAt(bytes: Uint8Array, depth: number): Generator<Span> {
  let [open, start] = [0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      const opening = at;
      at = closingQuote(bytes, at);
      if (open === depth) yield { start: opening, end: at + 1 };
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (open === depth) start = at;
      if (++open > DEEPEST_NESTING) throw tooDeep();
    } else if ((byte === CLOSE_LIST || byte === CLOSE_OBJECT) && --open === depth) yield { start, end: at + 1 };
  }
  if (open !== 0) malformed(null);
}

function closingQuote(bytes: Uint8Array, opening: number): number {
  for (let at = opening; ; ) {
    at = bytes.indexOf(QUOTE as number, at + 1);
    if (at < 0) malformed(null);
    let backslashes = 0;
    while (bytes[at - 1 - backslashes] === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
}

/** The UTF-8 of what stands between a string's quotes, a slice at a time. */
function* unescaped(bytes: Uint8Array): Generator<Uint8Array> {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const encoder = new TextEncoder();
  let [heldJson, heldText] = ["", ""];
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
    const stream = at + SLICE_BYTES < bytes.length;
    const json = heldJson + decoder.decode(bytes.subarray(at, at + SLICE_BYTES), { stream });
    const jsonCut = stream ? beforeLastEscape(json) : json.length;
    const text = heldText + parsePiece(encoder.encode(`"${json.slice(0, jsonCut)}"`));
    const textCut = stream ? characterStart(text, Math.max(0, text.length - 1)) : text.length;
    [heldJson, heldText] = [json.slice(jsonCut), text.slice(textCut)];
    yield encoder.encode(text.slice(0, textCut));
  }
}

/** Where the text can be cut without splitting an escape, the longest of which is `\uXXXX`. */
function beforeLastEscape(json: string): number {
  const last = json.lastIndexOf("\\");
  if (last < 0 || last + 6 <= json.length) return json.length;
  let first = last;
  while (json[first - 1] === "\\") first--;
  return last - ((last - first) % 2);
}
