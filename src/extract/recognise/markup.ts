const PROLOGUE = /\s*(?:<\?xml[^>]*>|<!--.*?-->)/sy;
const WHOLE_PAGE = /^<(?:!doctype\s+html|html|head|body|title|meta)[\s>]/i;
const FRAGMENT =
  /^<(?:h[1-6]|p|div|table|[uo]l|section|article|main|header|nav|center|style|link|span|font|b|br)[\s>]/i;
const HTML_TAG = /<\/(?:h[1-6]|p|div|td|li|a|b|i|em|strong|span|font|title|script|style|pre)>|<(?:br|p|li|td)\s*\/?>/i;
const MARKDOWN = /^(?:#{1,6} \S|```|[-*] \S|={3,}\r?$)|\]\(\S/m;
const HTML_NAME = /\.(?:x?html?|xht)$/i;
/** These may open with any HTML, and are still not pages. */
const HOLDS_HTML = /\.(?:md|mdx|markdown|vue|svelte|astro|[jt]sx)$/i;

const HEADER = /^([\x21-\x39\x3b-\x7e]+):/;
const TRANSPORT_HEADERS = ["mime-version", "message-id", "received", "return-path", "delivered-to"];

/** Tells the formats that are text themselves from plain text. The name counts only where the content could be either. */
export function recogniseMarkup(head: string, name: string): "html" | "email" | "flatOpenDocument" | "text" {
  const start = afterPrologue(head);
  if (openDocumentKind(/^<\w+:document\s[^>]*/.exec(start)?.[0] ?? "")) return "flatOpenDocument";
  if (isEmail(head, name)) return "email";
  if (/^<(?:!doctype\s+html|html)[\s>]/i.test(start)) return "html";
  if (HOLDS_HTML.test(name)) return "text";
  if (WHOLE_PAGE.test(start) || (FRAGMENT.test(start) && HTML_TAG.test(start) && !MARKDOWN.test(start))) return "html";
  return HTML_NAME.test(name) && (start.startsWith("<") || HTML_TAG.test(start)) ? "html" : "text";
}

export type OpenDocumentKind = "text" | "spreadsheet" | "presentation" | "graphics";

/** From the first OpenDocument media type in a text. Templates count as what they are templates for. */
export function openDocumentKind(text: string): OpenDocumentKind | undefined {
  const [, kind] = /vnd\.oasis\.opendocument\.(text|spreadsheet|presentation|graphics)/.exec(text) ?? [];
  return kind as OpenDocumentKind | undefined;
}

function afterPrologue(head: string): string {
  let end = 0;
  PROLOGUE.lastIndex = 0;
  while (PROLOGUE.test(head)) end = PROLOGUE.lastIndex;
  return head.slice(end).trimStart();
}

/** A memo also opens with From and To. A message has nothing but headers there, and marks of having been sent. */
function isEmail(head: string, name: string): boolean {
  const [block = ""] = head.trimStart().split(/\r?\n\r?\n/, 1);
  const lines = block.split("\n").filter((line, index) => !/^[ \t]/.test(line) && (index > 0 || !/^From /.test(line)));
  if (block.length === head.length) lines.pop();
  const headers = new Set(lines.map((line) => HEADER.exec(line)?.[1]?.toLowerCase()));
  if (/\.(?:eml|mht|mhtml)$/i.test(name)) return HEADER.test(lines[0] ?? "");
  if (headers.has(undefined) || headers.size < 2) return false;
  const addressed = /^from:.*@/im.test(block) && headers.has("subject") && (headers.has("to") || headers.has("date"));
  return addressed || TRANSPORT_HEADERS.some((header) => headers.has(header));
}
