import type { Turn } from "../../api/conversations.ts";
import { inert } from "./inert.ts";
import { escapeMarkdown, sourceNotes } from "./source-notes.ts";

/** A conversation as a Markdown file. Only a model's answers are Markdown already: the rest is escaped. */
export async function* toMarkdown(title: string, turns: AsyncIterable<Turn> | Turn[]): AsyncGenerator<string> {
  yield `# ${escapeMarkdown(title)}\n`;
  for await (const turn of turns) yield `\n${turnToMarkdown(turn)}\n`;
}

function turnToMarkdown(turn: Turn): string {
  const answer = turn.mode === "excerpts" ? turn.answer.split("\n\n").map(quoted).join("\n\n") : inert(turn.answer);
  const ending = { complete: "", erased: "", stopped: "(Stopped.)", failed: `(Failed: ${turn.error})` }[turn.status];
  const body = [answer, escapeMarkdown(ending)].filter(Boolean).join("\n\n");
  return `## ${escapeMarkdown(turn.question)}\n\n${body}${sourceNotes(turn)}`;
}

const quoted = (excerpt: string): string => `> ${escapeMarkdown(excerpt).replace(/\\\[(\d+)\\\]$/, "[$1]")}`;
