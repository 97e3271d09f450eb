import type { Turn } from "../../api/conversations.ts";
import type { Passage } from "../../api/search.ts";
import { inWords, summaryOf } from "../../api/verdicts.ts";

type Answered = Pick<
  Turn,
  "answer" | "mode" | "plain" | "composed" | "sources" | "citations" | "uncited" | "notes" | "warnings"
>;

const RULE = "\n\n---\n\n";
const PLAIN_NOTE = "No documents were consulted.";
const HEADINGS = {
  generated: "Sources:",
  excerpts: "These are excerpts, not a written answer. Sources:",
  no_answer: "Nearest passages:",
};

/** Names and quotes come from documents, so they may not add links, images or markup. */
export const escapeMarkdown = (text: string): string =>
  text
    .replace(/\s+/g, " ")
    .replace(/[\\`*[\]<>]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|~(?=~)/gu, "\\$&")
    // A bare address before it would swallow the backslash.
    .replace(/\\<(?=[a-z/!?])/gi, "&lt;");

export const placeOf = ({ path, page }: Pick<Passage, "path" | "page">): string =>
  page ? `${path}, page ${page}` : path;

/** What the page shows beside an answer, as Markdown to follow it, for clients that show only text. */
export function sourceNotes(answered: Answered): string {
  const { answer, mode, plain, composed, sources, citations, uncited, notes = [], warnings } = answered;
  if (plain) return RULE + PLAIN_NOTE;
  const listed = sources.flatMap((source, at) => {
    const quote = citations.find((citation) => citation.source === at + 1)?.quote;
    if (!source || (quote === undefined && mode !== "no_answer")) return [];
    const backing = mode === "generated" && quote ? `: “${escapeMarkdown(quote)}”` : "";
    return [`- [${at + 1}] ${escapeMarkdown(placeOf(source))}${backing}`];
  });
  const doubts = [
    ...citations
      .filter(({ supported }) => !supported)
      .map((citation) => {
        const own = citation.verdict === "contradicted" && citation.quote ? ` It reads: “${citation.quote}”` : "";
        return `“${citation.claim}” ${inWords(citation)}${own}`;
      }),
    ...uncited.map(({ start, end }) => `“${answer.slice(start, end)}” Doubtful. No passage backs it.`),
  ];
  const summary = mode === "generated" && summaryOf(answered);
  const remarks = [...notes, ...warnings];
  const paragraphs = [
    listed.length > 0 && `${HEADINGS[composed ? "generated" : mode]}\n${listed.join("\n")}`,
    doubts.length > 0 &&
      `Not supported by the sources:\n${doubts.map((doubt) => `- ${escapeMarkdown(doubt)}`).join("\n")}`,
    summary && `Check: ${summary.text}.`,
    remarks.length > 0 && `Note: ${escapeMarkdown(remarks.join(" ")).replace(/\\`([\w :.-]+)\\`/g, "`$1`")}`,
  ].filter(Boolean);
  return paragraphs.length > 0 ? RULE + paragraphs.join("\n\n") : "";
}

/** An answer that a client sends back as history, without the notes that followed it. */
export function withoutSourceNotes(text: string): string {
  const at = text.lastIndexOf(RULE);
  const openings = [...Object.values(HEADINGS), "Not supported by the sources:", "Note: ", PLAIN_NOTE];
  return at >= 0 && openings.some((opening) => text.startsWith(opening, at + RULE.length)) ? text.slice(0, at) : text;
}
