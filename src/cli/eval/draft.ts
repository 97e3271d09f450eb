import { existsSync, writeFileSync } from "node:fs";
import Papa from "papaparse";
import type { ChatReply } from "../../api/chat.ts";
import type { Document } from "../../api/documents.ts";
import { containsText } from "../../scoring/answers.ts";
import { splitSentences } from "../../text/sentences.ts";
import type { Client } from "../client/client.ts";
import { attempt, causeOf, Failure } from "../failure.ts";
import { withProgress } from "../output/progress.ts";
import { count, print, printJson, warn } from "../output/terminal.ts";
import type { EvalOptions } from "./evaluate.ts";

const EXTRACT_LENGTH = 600;
const TRIES_A_QUESTION = 3;
/** Its multiples fall evenly over a range however many are taken, and the same way each time. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

const promptFor = (extract: string): string => `Text:
${extract}

Write one question that this text answers, in the text's language. Name its subject, so that the question makes sense \
without the text. Then copy the answer, a few words, exactly from the text. Reply in two lines:
Question: …
Answer: …`;

interface Draft {
  question: string;
  file: string;
  text: string;
  answer: string;
  written_by: string;
}

/** Has the chat model write questions about extracts from all over the collection, into a new file. */
export async function draft(
  client: Client,
  documents: Document[],
  file: string,
  wanted: number,
  options: EvalOptions,
): Promise<void> {
  if (existsSync(file)) throw new Failure(`${file} exists already. Drafts go into a new file.`);
  const drafts = new Map<string, Draft>();
  await withProgress("Drafting", wanted, async (progress) => {
    const seen = new Set<string>();
    for (let turn = 1; turn <= wanted * TRIES_A_QUESTION && drafts.size < wanted; turn++) {
      const { document, sentences } = await extractAt(client, documents, (turn * GOLDEN_RATIO) % 1);
      if (sentences.length === 0 || seen.has(sentences.join())) continue;
      seen.add(sentences.join());
      const written = await attempt(draftOne(client, document, sentences, options.model));
      if (written instanceof Failure) {
        if (drafts.size === 0) throw written;
        return warn(written.message);
      }
      if (written) drafts.set(written.question, written);
      progress.update(drafts.size);
    }
  });
  if (drafts.size === 0) throw new Failure("The model wrote no usable question. Try a larger one, with --model.");
  save(file, [...drafts.values()]);
  if (options.json) return printJson({ file, questions: [...drafts.values()] });
  print(`Wrote ${count(drafts.size, "model-written question")} to ${file}.`);
  print(
    "Read them over: they borrow their passages' words, so they are easier than your own. Then score them without --draft.",
  );
}

/** The sentences that begin so far through the collection, from 0 to 1. */
async function extractAt(
  client: Client,
  documents: Document[],
  share: number,
): Promise<{ document: Document; sentences: string[] }> {
  let left = share * documents.reduce((sum, { chunks }) => sum + chunks, 0);
  for (const document of documents) {
    if (left >= document.chunks) {
      left -= document.chunks;
      continue;
    }
    const whole = await (await client.send("GET", `/api/documents/${document.id}/text`)).text();
    const start = Math.floor((left / document.chunks) * Math.max(0, whole.length - EXTRACT_LENGTH));
    const from = Math.max(0, start - EXTRACT_LENGTH);
    const nearby = whole.slice(from, start + 2 * EXTRACT_LENGTH);
    const spans = splitSentences(nearby).filter(
      (span) => span.end > start - from && span.start < start - from + EXTRACT_LENGTH,
    );
    return { document, sentences: spans.map((span) => nearby.slice(span.start, span.end).replace(/\s+/g, " ")) };
  }
  throw new Failure("The collection has no text to ask about. `carrel ls` shows the state of its documents.");
}

async function draftOne(
  client: Client,
  { path }: Document,
  sentences: string[],
  model?: string,
): Promise<Draft | null> {
  const request = { query: promptFor(sentences.join(" ")), model, plain: true, store: false };
  const reply = await client.post<ChatReply>("/api/chat", request);
  const lines = reply.answer
    .split("\n")
    .map((line) => line.replace(/\*\*|^[\s#>*-]+/g, "").trim())
    .filter(Boolean);
  const at = lines.findIndex((line) => /[?？؟]["”」]?$/.test(line));
  const [question, answer = ""] = lines.slice(at, at + 2).map((line) => line.replace(/^\p{L}{1,12}\s?[:：]\s*/u, ""));
  if (at < 0 || !question) return null;
  // An answer that isn't in the text can't be trusted, but the question still tests whether its file is found.
  const text = sentences.find((sentence) => containsText(sentence, answer)) ?? "";
  return { question, file: path, text, answer: text && answer, written_by: `model: ${reply.model}` };
}

function save(file: string, drafts: Draft[]): void {
  const content = /\.(jsonl?|ndjson)$/i.test(file)
    ? drafts.map((each) => `${JSON.stringify(each)}\n`).join("")
    : // Excel takes UTF-8 only after a byte-order mark, and would run a cell that begins like a formula.
      `\ufeff${Papa.unparse(drafts, { escapeFormulae: true })}\r\n`;
  try {
    writeFileSync(file, content, { flag: "wx" });
  } catch (cause) {
    throw new Failure(`Can't write ${file}: ${causeOf(cause)}.`, { cause });
  }
}
