import type { ModelServer } from "./adapter/server.ts";
import { cloudModel, isCloudName, sameModel } from "./names.ts";
import type { Model, Role } from "./types.ts";

/** What to pull for a role when nothing installed can fill it. Each runs on a laptop. */
export const SUGGESTED_MODELS: Record<Role, string> = {
  embedding: "nomic-embed-text",
  chat: "llama3.2",
  vision: "qwen2.5vl:3b",
};

const CAPABILITIES: Record<Role, string> = { embedding: "embedding", chat: "completion", vision: "vision" };

/** Embedders that are trained for retrieval, the stronger first. Others follow, by size. */
const KNOWN_EMBEDDERS = [/embeddinggemma/, /qwen3-embedding/, /bge-m3/, /arctic-embed2/, /nomic-embed/, /mxbai-embed/];
/** Tuned for one task, or not tuned at all, so that they don't follow other instructions. */
const NARROW =
  /translat|ocr|guard|shield|rerank|minicheck|extract|reader-lm|function|llava|moondream|starcoder|math|sql|[-:_](base|text|pt)\b/i;
/** Made for code or pictures. They answer questions, but less well than their general siblings. */
const SLANTED = /code|devstral|vl\b|vision|minicpm-v|medgemma|meditron/i;
/** Their thinking can't be turned off, so every answer waits for it and no helper call is made. */
const REASONERS = /gpt-oss|deepseek-r1|qwq|magistral|think|reason/i;
/** Below this, about two billion weights, a model can't keep to passages and cite them. */
const TOY_BYTES = 1.5e9;
/** Above this, a model is likely to spill out of a home GPU. */
const COMFORTABLE_BYTES = 10e9;

/** The kinds of chat model, the most suitable first, each as the reason for choosing one of them. */
const CHAT_KINDS = {
  general: "The largest general model of up to 10 GB.",
  reasoner: "It is made for reasoning, which is slow, but no other general model of 1.5 to 10 GB is installed.",
  large: "The smallest general model above 10 GB, since none of 1.5 to 10 GB is installed.",
  slanted: "It is made for another subject, but no general model of 1.5 GB or more is installed.",
  toy: "It is too small to answer well, but no general model of 1.5 GB or more is installed.",
  narrow: "It is made for one other task, but no general model is installed.",
};
type ChatKind = keyof typeof CHAT_KINDS;

/** The named model, or else the server's that suits the role best. */
export async function chooseModel(server: ModelServer, role: Role, name?: string, fresh?: boolean): Promise<Model> {
  if (name && isCloudName(name)) throw cloudModel(name);
  const installed = await server.installed(fresh);
  const isNamed = (other: string): boolean => name === undefined || sameModel(other, name);
  if (name && installed.remote.some(isNamed)) throw cloudModel(name);
  const [best] = installed.local
    .filter((model) => canFill(model, role) && isNamed(model.name))
    .sort((one, other) => rank(one, role) - rank(other, role) || one.name.localeCompare(other.name));
  if (best) return best;
  throw server.lacks(role, name, installed);
}

const canFill = (model: Model, role: Role): boolean => model.capabilities.includes(CAPABILITIES[role]);

/** Why a model that nobody named was chosen among those that the server has. */
export function reasonFor(name: string, role: Role, installed: Model[]): string {
  const able = installed.filter((model) => canFill(model, role));
  const model = able.find((other) => other.name === name);
  if (!model || able.length < 2) return `The only ${role} model there is.`;
  if (role === "chat") return CHAT_KINDS[kindOf(model)];
  return role === "vision" ? "The best suited to reading text." : "The best suited to retrieval.";
}

export const answersPoorly = (model: Model): boolean => ["toy", "narrow"].includes(kindOf(model));

/** Lower is better. The whole part is the model's kind, and the fraction its size. */
function rank(model: Model, role: Role): number {
  const bytes = bytesOf(model);
  const misfit = (bytes > COMFORTABLE_BYTES ? 0.5 : 0) + Math.abs(COMFORTABLE_BYTES - bytes) / 1e13;
  if (role === "chat") return Object.keys(CHAT_KINDS).indexOf(kindOf(model)) + misfit;
  if (role === "vision") return Number(!/ocr|vl/i.test(model.name)) + misfit;
  const known = KNOWN_EMBEDDERS.findIndex((pattern) => pattern.test(model.name));
  return (known < 0 ? KNOWN_EMBEDDERS.length : known) + misfit;
}

function kindOf(model: Model): ChatKind {
  const name = (model.aliasOf ?? model.name).replace(/^.*[/\\]/, "");
  if (NARROW.test(name)) return "narrow";
  if (bytesOf(model) < TOY_BYTES) return "toy";
  if (SLANTED.test(name)) return "slanted";
  if (bytesOf(model) > COMFORTABLE_BYTES) return "large";
  return REASONERS.test(name) ? "reasoner" : "general";
}

/** Where a server gives no size, a name such as `qwen3-8b` does, at about five bits a weight. Else it is middling. */
function bytesOf({ name, bytes }: Model): number {
  const [, count = "4", unit = "b"] = /(\d+(?:\.\d+)?)([bm])\b/i.exec(name) ?? [];
  return bytes || Number(count) * (unit.toLowerCase() === "b" ? 1e9 : 1e6) * 0.65;
}
