import { type Span, splitAfter, splitAt } from "./cuts.ts";

/** Lines that belong to what stands above them. */
const CONTINUATION = /^(?:[)\]}{]|<\/|```|~~~|\*[\s/]|(?:end|fi|done|esac|else|elif|elsif|except|catch|finally)\b)/;
/** Lines that belong to what follows: comments, decorators and attributes. */
const PREAMBLE = /^(?:\/\/|\/\*|\*|#|--|;|@|\[\w.*\]$|template\b|```|~~~)/;

/**
 * Cuts code in any language before its outermost definitions, going by indentation. Applied to one of those, such as
 * a class, it finds the next ones in.
 */
export function splitDefinitions(text: string, span: Span): Span[] {
  const starts: { at: number; indent: number; afterBlank: boolean }[] = [];
  let previous: Span | undefined;
  let inPreamble = true;
  for (const line of splitAfter(text, span, /\n/g)) {
    const content = text.slice(line.start, line.end);
    if (previous) {
      const gap = text.slice(previous.end, line.start);
      const afterBlank = gap.indexOf("\n") !== gap.lastIndexOf("\n");
      const indent = gap.length - gap.lastIndexOf("\n") - 1;
      if ((afterBlank || !inPreamble) && !CONTINUATION.test(content))
        starts.push({ at: line.start, indent, afterBlank });
    }
    inPreamble = PREAMBLE.test(content);
    previous = line;
  }
  const outermost = starts.reduce((least, { indent }) => Math.min(least, indent), Number.POSITIVE_INFINITY);
  const outer = starts.filter(({ indent }) => indent === outermost);
  const spaced = outer.filter(({ afterBlank }) => afterBlank);
  return splitAt(
    text,
    span,
    (spaced.length > 0 ? spaced : outer).map(({ at }) => at),
  );
}
