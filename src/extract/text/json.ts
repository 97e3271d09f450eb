import type { Content } from "../sections.ts";
import { UnreadableFile } from "../types.ts";

const STRING_BODY = String.raw`[^"\\\n]*(?:\\(?:u[\da-fA-F]{4}|[^u\n])[^"\\\n]*)*`;
/** A string, a sign or a bare word. A string may be unfinished, at the end of a piece or of a damaged line. */
const TOKEN = new RegExp(String.raw`"(${STRING_BODY})("?)|[{}[\]:,]|[^\s"{}[\]:,]+`, "g");
const LITERAL = /^(?:[{}[\]:,"]|-?\d|true$|false$|null$|NaN$|-?Infinity$)/;
const DEEPEST = 500;
/** How many of the enclosing keys name a value, and how much of each. */
const PATH_KEYS = 4;
const LONGEST_KEY = 100;
/** A string or a record longer than this is passed on in pieces. */
const LONGEST_RUN = 200_000;

/** Whether a text begins as JSON or JSON Lines. */
export function looksLikeJson(head: string): boolean {
  if (!/^\s*(?:\[\s*)*(?:\{\s*"|\[\s*(?:"|[-\d.]+\s*,))/.test(head.slice(0, 1000))) return false;
  const tokens = head.slice(0, 8000).match(TOKEN) ?? [];
  // One damaged line doesn't change what a file is, but comments and bare keys make it source code.
  return tokens.slice(0, -1).filter((token) => !LITERAL.test(token)).length <= tokens.length / 100;
}

/**
 * JSON of any size as `key.path: value` lines, a block to a record, with escapes resolved and numbers as written.
 * It reads tokens and not a tree, since a large file's tree wouldn't fit in memory, and so it also survives damage.
 */
export async function* readJson(
  pieces: AsyncIterable<string>,
  warn: (warning: string) => void,
): AsyncGenerator<Content[]> {
  const lines = new JsonLines();
  let text = "";
  const take = (isLast: boolean): Content[] => {
    let rest = "";
    for (const { 0: token, 1: body, 2: closed, index } of text.matchAll(TOKEN)) {
      // The next piece may finish this token, or an escape of up to five characters after it.
      if (!isLast && !closed && index + token.length + 5 >= text.length) {
        const isLong = token.length > LONGEST_RUN;
        if (isLong) lines.add(token, body);
        rest = isLong ? (body === undefined ? "" : '"') + text.slice(index + token.length) : text.slice(index);
        break;
      }
      lines.add(token, body);
    }
    text = rest;
    return lines.take(isLast);
  };
  for await (const piece of pieces) {
    text += piece;
    yield take(false);
  }
  yield take(true);
  if (lines.isUnfinished) warn("This JSON is cut short or has a bracket missing. What there is of it was read.");
}

interface Frame {
  isArray: boolean;
  key: string | undefined;
  /** Whether closing it ends a block. */
  isRecord: boolean;
}

class JsonLines {
  #frames: Frame[] = [];
  #record = "";
  #records: Content[] = [];
  /** The array whose values the last line is listing. */
  #listing: Frame | undefined;
  #separator = "";

  get isUnfinished(): boolean {
    return this.#frames.length > 0;
  }

  /** `body` is what a string has between its quotes. */
  add(token: string, body: string | undefined): void {
    const frame = this.#frames.at(-1);
    if (token === "{" || token === "[") this.#open(token === "[", frame);
    else if (token === "}" || token === "]") {
      if (this.#frames.pop()?.isRecord) this.#endRecord();
    } else if (token === ",") {
      if (frame) frame.key = undefined;
    } else if (token !== ":") {
      const value = body === undefined ? token : unescapeString(body);
      if (frame && !frame.isArray && frame.key === undefined) frame.key = value;
      else if (token !== "null") this.#write(value, frame);
    }
  }

  take(isLast: boolean): Content[] {
    if (isLast || this.#record.length > LONGEST_RUN) this.#endRecord();
    return this.#records.splice(0);
  }

  #open(isArray: boolean, parent: Frame | undefined): void {
    if (this.#frames.length >= DEEPEST) {
      throw new UnreadableFile("damaged_file", `This JSON is nested over ${DEEPEST} levels deep. Check its brackets.`);
    }
    const isRecord = !isArray && (this.#frames.length < 2 || (parent?.isArray === true && this.#frames.length < 4));
    if (isRecord) this.#endRecord();
    this.#frames.push({ isArray, key: undefined, isRecord });
  }

  #write(value: string, frame: Frame | undefined): void {
    if (frame?.isArray && frame === this.#listing) {
      this.#record += this.#separator + value;
    } else {
      const keys = this.#frames.flatMap(({ key }) => key?.slice(0, LONGEST_KEY) ?? []).slice(-PATH_KEYS);
      this.#record += `\n${keys.length > 0 ? `${keys.join(".")}: ` : ""}${value}`;
    }
    this.#listing = frame;
    // Notebooks keep a text as an array of its lines.
    this.#separator = value.endsWith("\n") ? "" : ", ";
  }

  #endRecord(): void {
    if (this.#record) this.#records.push({ kind: "code", text: this.#record });
    this.#record = "";
    this.#listing = undefined;
  }
}

function unescapeString(body: string): string {
  if (!body.includes("\\")) return body;
  try {
    return JSON.parse(`"${body}"`);
  } catch {
    return body;
  }
}
