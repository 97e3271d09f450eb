import { setTimeout } from "node:timers/promises";
import type { ChatEvent } from "../../api/chat.ts";
import type { Collection } from "../../api/collections.ts";
import type { SearchReply } from "../../api/search.ts";
import type { ModelChoice, ServerStatus, Status } from "../../api/status.ts";
import { midSentence } from "../../models/names.ts";
import type { Client } from "../client/client.ts";
import { attempt, Failure } from "../failure.ts";
import { count, size } from "../output/terminal.ts";

/** Below this, the instructions and the reply leave room for only a passage or two. */
const SMALL_WINDOW = 2048;
const NEARLY_FULL = 0.9;
const SELF_TEST = { looks: 60, everyMs: 500 };

export interface Check {
  name: string;
  result: "ok" | "warning" | "failed" | "skipped";
  /** What was found and, unless all is well, what to do. */
  detail: string;
}

type Finding = Omit<Check, "name">;

const ok = (detail: string): Finding => ({ result: "ok", detail });
const warning = (detail: string): Finding => ({ result: "warning", detail });
const failed = (detail: string): Finding => ({ result: "failed", detail });
const skipped = (why: string): Finding => ({ result: "skipped", detail: `not checked, since ${why}` });

const AFTER_SERVER = ["Ollama", "Host check", "Embedding model", "Chat model", "Judge", "Context window", "Index"];

/** The checks in turn, as each is done: trying a model may have to load it. Models are seen as the server sees them. */
export async function* runChecks(client: Client): AsyncGenerator<Check> {
  const status = await attempt(client.get<Status>("/api/status", { collection: client.collection }));
  if (status instanceof Failure) {
    yield { name: "Server", ...failed(status.message) };
    for (const name of AFTER_SERVER) yield { name, ...skipped("it takes the server") };
    return;
  }
  yield { name: "Server", ...ok(client.url) };

  const { embedding, chat, vision } = status.ollama;
  const servers = serversOf(status);
  for (const server of servers) yield* serverChecks(server);
  const lacking = (role: string): Finding | undefined => {
    const away = servers.find(({ roles, problem }) => problem && roles.includes(role));
    return away && skipped(`it takes ${midSentence(away)}`);
  };
  yield { name: "Embedding model", ...(lacking("embedding") ?? modelFinding(embedding)) };
  const answering = lacking("chat") ?? (await chatFinding(client, chat));
  yield { name: "Chat model", ...(answering.result === "ok" ? advised(answering.detail, chat) : answering) };
  yield {
    name: "Judge",
    ...(answering.result === "ok" ? await judgeFinding(client) : skipped("it takes a chat model")),
  };
  if (vision.model) yield { name: "Vision model", ...ok(vision.model) };
  yield { name: "Context window", ...windowFinding(chat.window) };
  if (servers.some(({ roles }) => roles.includes("rerank")))
    yield { name: "Reranking", ...(await rerankFinding(client)) };
  for (const finding of await indexFindings(client, status)) yield { name: "Index", ...finding };
}

/** A Carrel of version 0.1 has only Ollama, and doesn't list it. */
function serversOf({ servers, ollama }: Status): ServerStatus[] {
  return servers ?? [{ ...ollama, name: "Ollama", roles: ["chat", "embedding"], version: null, warnings: [] }];
}

function* serverChecks({ name, host, reachable, problem, version, warnings }: ServerStatus): Generator<Check> {
  const isHostRefused = problem?.includes("Host header") ?? false;
  const found = `${version ? `${version} ` : ""}${reachable === null ? "is set to" : "answers at"} ${host}`;
  const finding = warnings.length > 0 ? warning([found, ...warnings].join("\n")) : ok(found);
  const label = name.replace(/^The (.)/, (_, first: string) => first.toUpperCase());
  yield { name: label, ...(problem && !isHostRefused ? failed(problem) : finding) };
  if (name !== "Ollama") return;
  const hostCheck = reachable ? ok("Ollama accepts the server's Host header") : skipped("it takes Ollama");
  yield { name: "Host check", ...(isHostRefused ? failed(problem ?? "") : hostCheck) };
}

function advised(found: string, { reason, warning: advice }: ModelChoice): Finding {
  const detail = [found, reason].filter(Boolean).join(". ");
  return advice ? warning(`${detail}\n${advice}`) : ok(detail);
}

const modelFinding = (choice: ModelChoice): Finding =>
  choice.model ? advised(choice.model, choice) : failed(choice.problem ?? "none");

/** An installed model may still not load, as when its window doesn't fit in memory. One token shows that it does. */
async function chatFinding(client: Client, chat: ModelChoice): Promise<Finding> {
  if (!chat.model) return modelFinding(chat);
  const problem = await attempt(firstToken(client));
  if (!(problem instanceof Failure)) return ok(`${chat.model} answers`);
  if (problem.status === 429) return warning(`${chat.model} is too busy to try. ${problem.message}`);
  return failed(
    `${chat.model} is installed but didn't answer. ${problem.message}\nIf memory is short, lower NUM_CTX or set LLM_MODEL to a smaller model.`,
  );
}

async function firstToken(client: Client): Promise<void> {
  const json = { query: "Say OK.", plain: true, store: false };
  for await (const event of client.lines<ChatEvent>("POST", "/api/chat_stream", { json })) {
    if (event.type === "error") throw new Failure(event.error);
    if (event.type === "chunk" || event.type === "reasoning") return;
  }
}

/** The chat model has just been loaded, so asking for the status starts its self-test. Answers work without a judge. */
async function judgeFinding(client: Client, looks = SELF_TEST.looks): Promise<Finding> {
  const { model, problem, selfTest } = (await client.get<Status>("/api/status")).ollama.judge;
  if (selfTest === "pending" && looks > 0)
    return setTimeout(SELF_TEST.everyMs).then(() => judgeFinding(client, looks - 1));
  if (model) return problem ? warning(problem) : ok(`${model} judges what claims mean`);
  return warning(`nobody judges what claims mean, so only their words and figures are checked. ${problem}`);
}

async function rerankFinding(client: Client): Promise<Finding> {
  const request = { query: "test", collection: client.collection, k: 2, rewrite: false, rerank: true };
  const reply = await attempt(client.post<SearchReply>("/api/search", request));
  if (reply instanceof Failure) return failed(reply.message);
  if (reply.results.length < 2) return skipped("it takes a search that finds passages");
  const problem = reply.warnings.find((text) => text.includes("not reranked"));
  return problem ? failed(problem) : ok("a search was reranked");
}

function windowFinding(window: number | null): Finding {
  if (window === null) return skipped("it takes a chat model");
  const tokens = count(window, "token");
  if (window >= SMALL_WINDOW) return ok(tokens);
  return warning(`${tokens} hold few passages. Set NUM_CTX to 4096 or more, or use a model with a longer context.`);
}

async function indexFindings(client: Client, status: Status): Promise<Finding[]> {
  const { documents, chunks, pending, waiting, index, ollama } = status;
  const { collections: all } = await client.get<{ collections: Collection[] }>("/api/collections");
  const collections = all.filter(({ name }) => name === (client.collection ?? name));
  if (client.collection && collections.length === 0)
    return [failed(`There is no collection named ${client.collection}. \`carrel ls --collections\` lists them.`)];

  const findings: Finding[] = [];
  for (const collection of collections) {
    const finding = await collectionFinding(client, collection, ollama.embedding.model !== null);
    if (finding) findings.push({ ...finding, detail: `${collection.name}: ${finding.detail}` });
  }
  if (index.capacity && index.bytes >= NEARLY_FULL * index.capacity) {
    const fullness = `The vectors take ${size(index.bytes)} of ${size(index.capacity)}.`;
    findings.push(warning(`${fullness} Delete documents, or raise INDEX_CAPACITY_BYTES.`));
  }
  if (status.failed > 0)
    findings.push(
      warning(`${count(status.failed, "document")} failed. \`carrel ls --status failed -c COLLECTION\` says why.`),
    );
  const underWay = pending > waiting ? `, ${pending - waiting} being indexed` : "";
  const contents = `${count(documents, "document")}${underWay}, ${count(chunks, "passage")}`;
  return findings.length > 0 ? findings : [ok(contents)];
}

async function collectionFinding(
  client: Client,
  collection: Collection,
  hasEmbedder: boolean,
): Promise<Finding | null> {
  const { name, chunks, index, nextIndex, waiting } = collection;
  if (waiting) return failed(`embedding has paused. ${waiting}`);
  if (nextIndex)
    return warning(
      `moving to ${nextIndex.model}, with ${nextIndex.embedded} of ${chunks} passages done. Leave it running.`,
    );
  if (!index || index.embedded === 0 || !hasEmbedder) return null;
  const request = { query: "test", collection: name, mode: "vector", k: 1, rewrite: false, rerank: false };
  const reply = await attempt(client.post<SearchReply>("/api/search", request));
  if (reply instanceof Failure) return failed(reply.message);
  return reply.mode === "vector" ? null : failed(`search by meaning doesn't work. ${reply.warnings.join(" ")}`);
}
