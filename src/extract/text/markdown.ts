import { Lexer, type MarkedToken, type Token } from "marked";
import { cleanLine } from "../clean.ts";
import type { BlockShape } from "../section-writer.ts";
import { outlinePlain } from "./plain.ts";
import type { Mark } from "./verbatim.ts";

/** The lexer recurses into each level of quotes and lists, and no writer nests this deep. */
const OVER_NESTED = /^(?:[ \t]{0,8}(?:>|[-*+][ \t]|\d{1,9}[.)][ \t])){24}/m;
const LONGEST_TITLE = 300;

/** The top-level blocks of GitHub's Markdown. */
export function outlineMarkdown(text: string): Mark[] {
  if (OVER_NESTED.test(text)) return outlinePlain(text);
  const marks: Mark[] = [];
  let cursor = 0;
  for (const token of new Lexer().blockTokens(text) as MarkedToken[]) {
    // Tokens have no offsets, and their raw texts don't always add up to the source, so each is looked for.
    const filled = token.raw.trim();
    const start = filled ? text.indexOf(filled.split("\n", 1)[0] ?? "", cursor) : -1;
    if (start < 0) continue;
    marks.push({ start, shape: shapeOf(token) });
    cursor = text.startsWith(filled, start) ? start + filled.length : start + 1;
  }
  const first = text.search(/\S/);
  if (first >= 0 && marks[0]?.start !== first) marks.unshift({ start: first, shape: { kind: "paragraph" } });
  return marks;
}

function shapeOf(token: MarkedToken): BlockShape {
  switch (token.type) {
    case "heading": {
      // A rule straight under a paragraph makes it a heading by the letter, though not by intent.
      if (token.text.length > LONGEST_TITLE) return { kind: "paragraph" };
      return { kind: "heading", level: token.depth, title: withoutMarkup(token.text.replace(/\{#[\w-]+\}$/, "")) };
    }
    case "table":
      return { kind: "table", columns: token.header.map(({ text }) => withoutMarkup(text.slice(0, LONGEST_TITLE))) };
    case "code":
    case "list":
      return { kind: token.type };
    default:
      return { kind: "paragraph" };
  }
}

function withoutMarkup(inline: string): string {
  const shown = (tokens: Token[]): string =>
    (tokens as MarkedToken[])
      .map((token) => {
        if (token.type === "html" || token.type === "image") return "";
        if ("tokens" in token && token.tokens) return shown(token.tokens);
        return "text" in token ? token.text : " ";
      })
      .join("");
  return cleanLine(shown(Lexer.lexInline(inline)));
}
