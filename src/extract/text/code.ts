import { splitDefinitions } from "../../text/definitions.ts";
import type { Mark } from "./verbatim.ts";

/** A block for each top-level definition, with the comments above it. */
export function outlineCode(text: string): Mark[] {
  return splitDefinitions(text, { start: 0, end: text.length })
    .filter(({ start }, index) => index === 0 || text[start - 1] === "\n")
    .map(({ start }) => ({ start, shape: { kind: "code" } }));
}
