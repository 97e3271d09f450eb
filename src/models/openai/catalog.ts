import { z } from "@hono/zod-openapi";
import { LIST_SECONDS } from "../adapter/listing.ts";
import type { Installed } from "../adapter/server.ts";
import { orNull } from "../errors.ts";
import { isCloudName } from "../names.ts";
import type { Model } from "../types.ts";
import { type Endpoint, Refusal } from "./endpoint.ts";

const Count = z.int().positive().optional().catch(undefined);
const Text = z.string().optional().catch(undefined);

/** OpenAI's own list has only names. The rest is what servers add to it, or tell by a route of their own. */
const Entry = z.object({
  id: z.string(),
  owned_by: Text,
  // vLLM
  root: Text,
  max_model_len: Count,
  // llama.cpp
  meta: z.object({ size: Count, n_params: Count, n_embd: Count, n_ctx: Count }).optional().catch(undefined),
  chat_template: Text,
  // LM Studio
  type: Text,
  loaded_context_length: Count,
});
type Entry = z.infer<typeof Entry>;
const List = z.object({ data: z.array(Entry) });
const Props = z.object({ default_generation_settings: z.object({ n_ctx: Count }), chat_template: Text });

const OWNERS = { llamaCpp: "llamacpp", llamaCppPython: "me", lmStudio: "organization_owner" };
const EMBEDDERS = /embed|minilm|mpnet|\b(bge|gte|e5)\b/i;
const THINKERS = /qwen3(?!.*(instruct|coder))|deepseek-r1|gpt-oss|qwq|magistral|think|reason/i;

export type ServedRole = "chat" | "embedding";

/** The models of a server that can have its role. `named` are those that the settings name, its main one first. */
export async function listModels(
  endpoint: Endpoint,
  role: ServedRole,
  named: { main?: string; vision?: string },
): Promise<Installed> {
  const entries = await entriesOf(endpoint, named.main);
  // A server of one model that answers to any name is usually given another than its file's.
  const [only] = entries.length === 1 ? entries : [];
  const takesAnyName = only?.owned_by === OWNERS.llamaCpp || only?.owned_by === OWNERS.llamaCppPython;
  const hasEmbedder = entries.some(isEmbedder);
  const local: Model[] = [];
  for (const entry of entries.filter(({ id }) => !isCloudName(id))) {
    const { id, meta } = entry;
    const name = (takesAnyName && named.main) || id;
    const fits = role === "embedding" ? isEmbedder(entry) || !(hasEmbedder || entry.type) : !isEmbedder(entry);
    if (name !== named.main && (!fits || /rerank/i.test(id))) continue;
    const sees = [name, id].includes(named.vision ?? "");
    local.push({
      api: "openai",
      name,
      ...(name !== id && { aliasOf: id }),
      digest: await digestOf(endpoint.host, entry),
      bytes: meta?.size ?? 0,
      capabilities: role === "embedding" ? ["embedding"] : chatCapabilities(entry, sees),
      contextLength: entry.max_model_len ?? meta?.n_ctx ?? entry.loaded_context_length ?? null,
      defaultWindow: null,
    });
  }
  return { local, remote: entries.map(({ id }) => id).filter(isCloudName) };
}

/** No server gives a digest of the weights, so all that it does tell of them stands in, with its address. */
async function digestOf(host: string, { id, root, meta }: Entry): Promise<string> {
  const identity = JSON.stringify([host, id, root, meta?.size, meta?.n_params, meta?.n_embd]);
  return new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(identity))).toHex();
}

const isEmbedder = ({ id, type }: Entry): boolean => (type ? type.startsWith("embed") : EMBEDDERS.test(id));

function chatCapabilities({ id, chat_template = "" }: Entry, sees: boolean): string[] {
  const thinks = THINKERS.test(id) || chat_template.includes("enable_thinking");
  return ["completion", "tools", ...(thinks ? ["thinking"] : []), ...(sees ? ["vision"] : [])];
}

async function entriesOf(endpoint: Endpoint, named: string | undefined): Promise<Entry[]> {
  const get = (path: string): Promise<unknown> => endpoint.json(path, undefined, { seconds: LIST_SECONDS });
  const listed = await get("/models").catch((error: unknown) => {
    // Text Embeddings Inference, for one, has no list.
    if (named && error instanceof Refusal && [404, 405].includes(error.httpStatus)) return { data: [{ id: named }] };
    throw error;
  });
  const entries = List.safeParse(listed).data?.data;
  if (!entries) throw endpoint.stranger();
  const [first] = entries;
  if (first?.owned_by === OWNERS.lmStudio)
    return List.safeParse(await orNull(get("/../api/v0/models"))).data?.data ?? entries;
  if (first?.owned_by !== OWNERS.llamaCpp || entries.length > 1) return entries;
  const { default_generation_settings: settings, chat_template } =
    Props.safeParse(await orNull(get("/../props"))).data ?? {};
  return [{ ...first, chat_template, meta: { ...first.meta, ...settings } }];
}
