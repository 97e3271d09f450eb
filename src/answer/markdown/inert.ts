// A document can make a model write an image or HTML, which a Markdown viewer would fetch. Viewers disagree on where
// code begins and ends, so code is kept only in forms that they all read alike, and whatever else could open it is escaped.

const OPENING_FENCE = /^( *)(`{3,}(?=[^`]*$)|~{3,})[ \t]*([\w+#.-]*)(.*)$/;
/** An escape, a code span within one line, or what might begin code, HTML, an image or a link's definition. */
const MARKS = /\\[^<[\]`~!]|\\?(?:(?<!`)(`+)(?!`)(?:([^\n]*?[^`\n])\1(?!`))?|~{3,}|<(?=[a-z/!?])|!\[|\]:)/gi;
/** A link's target that isn't plainly closed may swallow any backtick after it. */
const OPEN_TARGET = /\]\((?![^\s()`"'<\\]*\))/;
/** So would a bare address just before it. */
const CLEAR_LEAD = /(?:^|[ \n])[(*_"'“‘]*$/;
const LOOKED_BEHIND = 8;

/** The same Markdown, in which nothing but code can hold HTML or an image, and no code stays open. */
export function inert(markdown: string): string {
  const lines = markdown.split(/\r\n?|[\n\u2028\u2029]/);
  const blocks: string[] = [];
  let prose: string[] = [];
  const endProse = (): void => {
    const text = prose.join("\n").replace(/^\n+/, "").trimEnd();
    if (text) blocks.push(inertProse(text));
    prose = [];
  };
  for (let at = 0; at < lines.length; at++) {
    const [, indent = "", fence, language = "", rest = ""] = OPENING_FENCE.exec(lines[at] as string) ?? [];
    if (!fence) {
      prose.push(lines[at] as string);
      continue;
    }
    endProse();
    const closing = new RegExp(`^\\s*${fence}+\\s*$`);
    const indentation = new RegExp(`^ {0,${indent.length}}`);
    const code = rest.trim() ? [rest.trim()] : [];
    while (++at < lines.length && !closing.test(lines[at] as string))
      code.push((lines[at] as string).replace(indentation, ""));
    blocks.push(fenced(code.join("\n"), language));
  }
  endProse();
  return blocks.join("\n\n");
}

/** At the margin, where it ends any list or quotation, and longer than any fence inside. */
function fenced(code: string, language: string): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

function inertProse(text: string): string {
  const firstTarget = text.search(OPEN_TARGET);
  return text.replace(MARKS, (mark, ticks: string | undefined, code: string | undefined, at: number) => {
    if (/^\\[^<[\]`~!]$/.test(mark)) return mark;
    const isClear = CLEAR_LEAD.test((at > LOOKED_BEHIND ? "x" : "") + text.slice(Math.max(0, at - LOOKED_BEHIND), at));
    // A table would cut a span at a bar.
    const isSure = code && ticks && ticks.length < 3 && !/^\\|\|/.test(mark) && !(firstTarget >= 0 && firstTarget < at);
    return isClear && isSure ? mark : escaped(mark.replace(/^\\/, ""));
  });
}

/** A bare address would swallow a backslash before `<` too, so that one is written as an entity. */
const escaped = (text: string): string => text.replace(/[\\`~[:<]/g, (mark) => (mark === "<" ? "&lt;" : `\\${mark}`));
