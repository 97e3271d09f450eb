import { createRoute } from "@hono/zod-openapi";
import { createMiddleware } from "hono/factory";
import type { ChatEvent, ChatReply } from "../../api/chat.ts";
import { PublicEvent, PublicQuestion } from "../../api/public.ts";
import { CarrelError } from "../../errors.ts";
import { findCollection } from "../../store/collections.ts";
import { Access } from "../access/access.ts";
import { admitQuestion } from "../access/visitor-limits.ts";
import { ask, beginStream } from "../asking.ts";
import { type AppEnv, FAILURES, jsonBody, router, type StreamedReply } from "../context.ts";
import { CollectionParameter } from "../named.ts";
import { ndjsonResponse } from "../streams.ts";

/** One search and one answering call. The number of passages is fixed, or a small collection would go in whole. */
const FOR_VISITORS = { k: 6, summarise: false, store: false, rewrite: false, rerank: false, research: false };

const EVENT_LINES: StreamedReply = {
  description: "`chunk` lines, then `done` or `error`",
  content: { "application/x-ndjson": { schema: PublicEvent } },
};

/** A private collection, an unlisted site and a name that doesn't exist all get the same reply. */
const admitOrigin = createMiddleware<AppEnv>(async (c, next) => {
  // A browser names no origin for a GET from Carrel's own.
  const isOwnPage = c.req.header("Sec-Fetch-Site") === "same-origin";
  const origin = c.req.header("Origin") ?? (isOwnPage ? new URL(c.req.url).origin : "");
  const collection = await findCollection(c.var.services.db, c.req.param("name")?.normalize("NFC") ?? "");
  if (!collection?.settings.public || !collection.settings.origins.includes(origin)) {
    throw new CarrelError(
      403,
      "not_public",
      "No collection of this name is public for this site. Its owner can allow that in the collection's settings.",
    );
  }
  c.set("access", new Access({ role: "reader" }, "reader", c.var.services.config));
  await next();
  c.header("Access-Control-Allow-Origin", origin);
  c.header("Vary", "Origin");
});

export const publicRoutes = router();

publicRoutes.use("/api/public/:name/*", admitOrigin);

publicRoutes.options("/api/public/:name/chat", (c) =>
  c.body(null, 204, { "Access-Control-Allow-Headers": "Content-Type", "Access-Control-Max-Age": "600" }),
);

publicRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/public/{name}",
    summary: "Check that the widget may be shown on the site in `Origin`",
    security: [],
    request: { params: CollectionParameter },
    responses: { 204: { description: "It may" }, ...FAILURES },
  }),
  (c) => c.body(null, 204),
);

publicRoutes.openapi(
  createRoute({
    method: "post",
    path: "/api/public/{name}/chat",
    summary: "Ask a public collection, from a site that it lists",
    security: [],
    request: { params: CollectionParameter, body: jsonBody(PublicQuestion) },
    responses: { 200: EVENT_LINES, ...FAILURES },
  }),
  async (c) => {
    await admitQuestion(c.var.services.db, c.req.raw);
    const { query, earlier = [] } = c.req.valid("json");
    const history = earlier.flatMap(({ question, answer }) => [
      { role: "user" as const, content: question },
      { role: "assistant" as const, content: answer },
    ]);
    const collection = c.req.valid("param").name;
    const events = await ask(c, { query, collection, history, ...FOR_VISITORS }, "visitor").catch(withoutDetails);
    return ndjsonResponse(beginStream(c, forVisitors(events)));
  },
);

/** Leaves out whatever tells of the owner's machine, models, prompt or other documents. */
async function* forVisitors(events: AsyncGenerator<ChatEvent>): AsyncGenerator<PublicEvent> {
  try {
    for await (const event of events) {
      if (event.type === "chunk") yield event;
      if (event.type === "done") yield publicReply(event);
    }
  } catch (cause) {
    withoutDetails(cause);
  }
}

function withoutDetails(cause: unknown): never {
  if (!(cause instanceof CarrelError) || cause.status === 429) throw cause;
  throw new CarrelError(503, "unavailable", "The answer couldn't be finished. Try again later.", { cause });
}

function publicReply({ answer, mode, composed, weak, citations, uncited, sources }: ChatReply): PublicEvent {
  const cited = sources.map(({ title, page, heading, start, text, url }, index) =>
    citations.some(({ source }) => source === index + 1) ? { title, page, heading, start, text, url } : null,
  );
  return { type: "done", answer, mode, composed, weak, citations, uncited, sources: cited };
}
