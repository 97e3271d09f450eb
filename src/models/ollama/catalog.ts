import { z } from "@hono/zod-openapi";
import { LIST_SECONDS } from "../adapter/listing.ts";
import type { Installed } from "../adapter/server.ts";
import { ModelError } from "../errors.ts";
import { isCloudName } from "../names.ts";
import type { Model } from "../types.ts";
import type { Connection } from "./connection.ts";

const SHOW_SECONDS = 15;

const Remote = { remote_host: z.string().optional(), remote_model: z.string().optional() };
const Tag = z.object({ name: z.string(), digest: z.string().default(""), size: z.number().default(0), ...Remote });
const Tags = z.object({ models: z.array(Tag).nullable() });
const Shown = z.object({
  capabilities: z.array(z.string()).optional(),
  parameters: z.string().optional(),
  model_info: z.record(z.string(), z.unknown()).nullish(),
  ...Remote,
});
type Tag = z.infer<typeof Tag>;
type Shown = z.infer<typeof Shown>;

/** What Ollama has installed. */
export class Catalog {
  readonly #connection: Connection;
  readonly #shown = new Map<string, Shown>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  async list(): Promise<Installed> {
    const tags = await this.#connection.request({ seconds: LIST_SECONDS }, async (client) =>
      Tags.parse(await client.list()),
    );
    const installed: Installed = { local: [], remote: [] };
    for (const tag of tags.models ?? []) {
      // Even `show` is forwarded for a cloud name, so the name is judged first.
      const shown = isCloudName(tag.name) || isRemote(tag) ? null : await this.#show(tag);
      if (shown && !isRemote(shown)) installed.local.push(describe(tag, shown));
      else installed.remote.push(tag.name);
    }
    return installed;
  }

  async #show({ name, digest }: Tag): Promise<Shown> {
    const key = `${name} ${digest}`;
    try {
      const call = { seconds: SHOW_SECONDS, model: name };
      const shown =
        this.#shown.get(key) ??
        (await this.#connection.request(call, async (client) => Shown.parse(await client.show({ model: name }))));
      this.#shown.set(key, shown);
      return shown;
    } catch (error) {
      // One damaged model must not hide the others.
      if (error instanceof ModelError && error.status !== 503) return { capabilities: [] };
      throw error;
    }
  }
}

const isRemote = (entry: Tag | Shown): boolean => Boolean(entry.remote_host || entry.remote_model);

function describe({ name, digest, size }: Tag, { capabilities, parameters, model_info }: Shown): Model {
  const fact = (key: string): unknown => model_info?.[`${model_info["general.architecture"]}.${key}`];
  return {
    api: "ollama",
    name,
    digest,
    bytes: size,
    // Older servers report no capabilities; Ollama itself tells an embedder by its pooling.
    capabilities: capabilities ?? [fact("pooling_type") === undefined ? "completion" : "embedding"],
    contextLength: Number(fact("context_length")) || null,
    defaultWindow: Number(parameters?.match(/^num_ctx\s+(\d+)/m)?.[1]) || null,
  };
}
