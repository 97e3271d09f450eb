import { randomBytes } from "node:crypto";

/** Runs a Wrangler command in the `edge` environment, or with its own `--config`. `capture` gives its output instead of showing it. */
export type Wrangler = (args: string[], options?: { capture?: boolean; input?: string }) => string;

/** The part of wrangler.toml's `env.edge` that needs more than `wrangler deploy`. */
export interface EdgeEnvironment {
  vars?: Record<string, unknown>;
  vpc_services?: { service_id: string }[];
  services?: { binding: string; service: string }[];
  vectorize?: { index_name: string }[];
}

const UNSET_SERVICE = /^[0-]*$/;
/** The fields that src/vectors/vectorize filters by. */
const METADATA_INDEXES = ["revision", "lot"];

/** Wrangler creates the database and the bucket itself. Gives the token, if one had to be made. */
export function deploy(wrangler: Wrangler, edge: EdgeEnvironment, dimensions: string): string | null {
  checkWayToOllama(edge);
  for (const { index_name } of edge.vectorize ?? []) provisionVectorize(wrangler, index_name, dimensions);
  // Until it has a token, the Worker serves nobody.
  deployWorkers(wrangler, edge);
  const secrets: { name: string }[] = JSON.parse(wrangler(["secret", "list"], { capture: true }));
  if (secrets.some(({ name }) => name === "API_TOKEN")) return null;
  const token = randomBytes(32).toString("base64url");
  wrangler(["secret", "put", "API_TOKEN"], { input: token });
  return token;
}

/** The reader goes first, since a Worker can be bound only to one that exists. */
export function deployWorkers(wrangler: Wrangler, { services }: EdgeEnvironment, ...flags: string[]): void {
  const reader = services?.find(({ binding }) => binding === "READER");
  if (!reader) {
    throw new Error(
      'The Worker would have no reader. In wrangler.toml, add [[env.edge.services]] with binding = "READER" and service = "carrel-reader".',
    );
  }
  wrangler(["deploy", "--config", "wrangler.reader.toml", "--name", reader.service, ...flags]);
  wrangler(["deploy", ...flags]);
}

function checkWayToOllama({ vpc_services: [service] = [], vars }: EdgeEnvironment): void {
  const needsNoOllama = vars?.CHAT_URL && vars.EMBEDDING_URL;
  if (service ? !UNSET_SERVICE.test(service.service_id) : vars?.OLLAMA_HOST || needsNoOllama) return;
  throw new Error(
    "The Worker would have no way to Ollama. Under [env.edge] in wrangler.toml, give the VPC service's id, or delete that block and set OLLAMA_HOST, or both CHAT_URL and EMBEDDING_URL. docs/edge.md has the steps.",
  );
}

function provisionVectorize(wrangler: Wrangler, name: string, dimensions: string): void {
  const list = <Entry>(...args: string[]): Entry[] =>
    JSON.parse(wrangler(["vectorize", ...args, "--json"], { capture: true }));
  if (!list<{ name: string }>("list").some((index) => index.name === name)) {
    wrangler(["vectorize", "create", name, "--dimensions", dimensions, "--metric", "cosine", "--no-update-config"]);
  }
  const indexed = list<{ propertyName: string }>("list-metadata-index", name).map(({ propertyName }) => propertyName);
  for (const property of METADATA_INDEXES.filter((candidate) => !indexed.includes(candidate))) {
    wrangler(["vectorize", "create-metadata-index", name, "--property-name", property, "--type", "number"]);
  }
}
