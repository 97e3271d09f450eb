import type { ChatEvent, ChatReply, ChatRequest, Step } from "../../api/chat.ts";
import { inWords, summaryOf } from "../../api/verdicts.ts";
import type { Client } from "../client/client.ts";
import { Failure } from "../failure.ts";
import { note, print, warn, write } from "../output/terminal.ts";
import { placeOf, snippet } from "../passages.ts";

const QUOTE_LENGTH = 240;
const NEAREST_SHOWN = 3;
const STEP_VERBS: Record<Step["action"], string> = {
  search: "Searching for",
  read: "Reading",
  summarise: "Summarising",
};

/** Prints an answer as it is written, and then what it rests on. */
export async function streamAnswer(client: Client, request: ChatRequest, signal?: AbortSignal): Promise<ChatReply> {
  const reply = await printText(client.lines<ChatEvent>("POST", "/api/chat_stream", { json: request, signal }));
  printSources(reply);
  printDoubts(reply);
  return reply;
}

async function printText(events: AsyncIterable<ChatEvent>): Promise<ChatReply> {
  let isMidLine = false;
  let hasThought = false;
  try {
    for await (const event of events) {
      if (event.type === "done") return event;
      if (event.type === "error") throw new Failure(event.error, { code: event.code });
      if (event.type === "step") note(["dim", `${STEP_VERBS[event.data.action]} ${snippet(event.data.detail, 100)}`]);
      if (event.type === "reasoning" && !hasThought && !isMidLine) {
        hasThought = true;
        note(["dim", "Thinking…"]);
      }
      if (event.type === "chunk" && event.data) {
        write(process.stdout, event.data);
        isMidLine = !event.data.endsWith("\n");
      }
    }
  } finally {
    if (isMidLine) print();
  }
  throw new Failure("The answer broke off before its end. Check that the server is still running, and ask again.");
}

function printSources({ mode, sources, citations }: ChatReply): void {
  const cited = Map.groupBy(citations, ({ source }) => source);
  if (cited.size === 0) {
    const places = [...new Set(sources.map(placeOf))].slice(0, NEAREST_SHOWN);
    if (places.length === 0) return;
    print("\n", ["bold", mode === "no_answer" ? "Nearest passages" : "Sources given to the model, which cited none"]);
    for (const place of places) print(`  ${place}`);
    return;
  }
  print("\n", ["bold", "Sources"]);
  for (const [index, source] of sources.entries()) {
    const own = cited.get(index + 1);
    if (!own) continue;
    print(`  [${index + 1}] ${placeOf(source)}`);
    // Excerpts are their own quotes.
    const quotes = mode === "excerpts" ? [] : own.filter(({ supported }) => supported).map(({ quote }) => quote);
    for (const quote of new Set(quotes)) print(["dim", `      "${snippet(quote, QUOTE_LENGTH)}"`]);
  }
}

function printDoubts(reply: ChatReply): void {
  const { answer, mode, composed, citations, uncited, coverage, context, notes = [], warnings } = reply;
  const doubts = [
    ...citations
      .filter(({ supported }) => !supported)
      .map((citation) => {
        const { source, claim, verdict, quote } = citation;
        // Carrel's own figure is right for what it says, which may only not be what was meant.
        if (composed) return `Unsure: ${citation.problem}`;
        const own = verdict === "contradicted" && quote ? `\n  It reads: "${snippet(quote, QUOTE_LENGTH)}"` : "";
        return `Not backed by [${source}]: "${snippet(claim, QUOTE_LENGTH)}" ${inWords(citation)}${own}`;
      }),
    ...uncited.map(({ start, end }) => `No source: "${snippet(answer.slice(start, end), QUOTE_LENGTH)}"`),
  ];
  if (doubts.length > 0) print("\n", ["yellow", doubts.map((doubt) => doubt.trim()).join("\n")]);
  const summary = mode === "generated" && !reply.plain && summaryOf(reply);
  if (summary) print("\n", [summary.verdict === "contradicted" ? "yellow" : "dim", `${summary.text}.`]);
  if (mode === "excerpts" && !composed)
    print("\n", ["dim", "These are excerpts from your documents, not a model's answer."]);
  if (coverage !== null && coverage < 1) warn(`This answer rests on ${Math.floor(coverage * 100)}% of the text.`);
  if (context.dropped > 0)
    note(["dim", `${context.dropped} of ${context.used + context.dropped} passages didn't fit the model's window.`]);
  for (const text of notes) note(["dim", text]);
  for (const warning of warnings) warn(warning);
}
