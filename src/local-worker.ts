// The entry under `carrel serve`, whose socket leads straight here. Cloudflare's router does this job at the edge, but
// Miniflare's copy of it adds three hops, and over a millisecond, to every request.

import type { Env } from "./env.ts";
import worker from "./serving-worker.ts";
import { expireLooseObjects } from "./store/files/originals.ts";

export * from "./serving-worker.ts";

export const Direct = {
  async fetch(request, env, context) {
    const mayBeFile = ["GET", "HEAD"].includes(request.method) && !new URL(request.url).pathname.startsWith("/api/");
    const file = mayBeFile ? await env.ASSETS.fetch(request) : undefined;
    return file && file.status !== 404 ? file : worker.fetch(request, env, context);
  },
} satisfies ExportedHandler<Env>;

/** Miniflare's own port leads here, and only the launcher is given it. */
export default {
  async fetch({ method, url }, { DB, INGESTOR, PURGE_ONLY }) {
    const ingestor = INGESTOR.getByName("ingestor");
    const route = `${method} ${new URL(url).pathname}`;
    // A full disk can't store an alarm, so this is called when there is room again.
    if (route === "POST /wake") return Response.json(await ingestor.wake().then(() => true));
    if (route !== "POST /purge" || !PURGE_ONLY) return new Response(null, { status: 404 });
    await expireLooseObjects(DB);
    return Response.json(await ingestor.purge());
  },
} satisfies ExportedHandler<Env>;
