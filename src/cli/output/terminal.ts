import { styleText } from "node:util";

/** Control characters, which start escape sequences, and the marks that reorder the rest of a line. */
const UNSAFE = /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Text from a document, a model or a server, made harmless to a terminal. */
export const safeText = (text: string): string => text.replace(/\r(?=\n|$)/g, "").replace(UNSAFE, "\ufffd");

/** The same for a name, which must not pass for further lines either. */
export const safeLine = (text: string): string => safeText(text.replace(/[\t-\r\u2028\u2029]+/g, " "));

export type Style = Parameters<typeof styleText>[0];

/** A piece of a line. It is styled only on a terminal, after it has been made safe. */
export type Piece = string | [Style, string];

export function write(stream: NodeJS.WriteStream, ...pieces: Piece[]): void {
  const render = (piece: Piece): string =>
    typeof piece === "string" ? safeText(piece) : styleText(piece[0], safeText(piece[1]), { stream });
  stream.write(pieces.map(render).join(""));
}

/** A line of a command's result. */
export const print = (...pieces: Piece[]): void => write(process.stdout, ...pieces, "\n");

/** A line beside the result, which stays out of a pipe. */
export const note = (...pieces: Piece[]): void => write(process.stderr, ...pieces, "\n");

export const warn = (message: string): void => note(["yellow", message]);

export function printJson(value: unknown, indent = 2): void {
  const escaped = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;
  process.stdout.write(`${JSON.stringify(value, null, indent).replace(UNSAFE, escaped)}\n`);
}

export const count = (amount: number, noun: string): string =>
  `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;

export function size(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(bytes || 1) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${["B", "KB", "MB", "GB"][power]}`;
}
