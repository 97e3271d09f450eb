const LINE_END = /\r\r?\n|[\r\v\f\u0085\u2028\u2029]/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is removed
const INVISIBLE = /\x1b\[[\d;]{0,40}[mK]|[\0-\x08\x0e-\x1f\x7f-\x9f\u00ad\ufeff]/g;

/** Text as a section holds it: well-formed NFC with `\n` line ends, and no controls, colour codes or soft hyphens. */
export function cleanText(text: string): string {
  return text.replace(LINE_END, "\n").replace(INVISIBLE, "").toWellFormed().normalize("NFC");
}

/** Clean text on one line, for titles and table cells. */
export function cleanLine(text: string): string {
  return cleanText(text).replace(/\s+/g, " ").trim();
}
