import { createRoute } from "@hono/zod-openapi";
import { SearchReply, SearchRequest } from "../../api/search.ts";
import { onBehalfOf } from "../../models/chat/generation-slots.ts";
import { retrieve } from "../../search/retrieve.ts";
import { FAILURES, jsonBody, jsonReply, router } from "../context.ts";

export const searchRoutes = router();

searchRoutes.openapi(
  createRoute({
    method: "post",
    path: "/api/search",
    summary: "Find the passages that best match a question",
    request: { body: jsonBody(SearchRequest) },
    responses: { 200: jsonReply(SearchReply, "The passages, best first"), ...FAILURES },
  }),
  async (c) => {
    const { services, access } = c.var;
    const request = c.req.valid("json");
    const signal = onBehalfOf(access.personId, c.req.raw.signal);
    const found = await retrieve(services, { ...request, collection: access.collection(request.collection), signal });
    const results = found.passages.map(({ chunkId: _, ...passage }) => passage);
    return c.json({ mode: found.mode, searchQuery: found.searchQuery, results, warnings: found.warnings }, 200);
  },
);
