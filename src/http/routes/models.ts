import { createRoute, z } from "@hono/zod-openapi";
import { ChatRequest } from "../../api/chat.ts";
import { ModelList, type PullEvent, type WarmEvent } from "../../api/status.ts";
import { CarrelError } from "../../errors.ts";
import { orNull } from "../../models/errors.ts";
import { cloudModel, isCloudName } from "../../models/names.ts";
import { warm } from "../../models/warm.ts";
import { findCollection } from "../../store/collections.ts";
import { beginStream } from "../asking.ts";
import { FAILURES, jsonBody, jsonReply, router } from "../context.ts";
import { errorEvent } from "../error-boundary.ts";
import { ndjsonResponse } from "../streams.ts";
import { review } from "./review.ts";

const ModelName = z
  .string()
  .max(200)
  .regex(/^\w[\w./:-]*$/, "must be a model's name, such as llama3.2:3b");

export const modelRoutes = router();

modelRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/models",
    summary: "List the models that can be chosen",
    responses: { 200: jsonReply(ModelList, "A chat model has the capability `completion`"), ...FAILURES },
  }),
  async (c) => {
    const models = await c.var.services.models.list(true);
    return c.json({ models: models.map(({ name, bytes, capabilities }) => ({ name, bytes, capabilities })) }, 200);
  },
);

modelRoutes.openapi(
  createRoute({
    method: "post",
    path: "/api/models/pull",
    summary: "Have Ollama download a model",
    request: { body: jsonBody(z.object({ model: ModelName })) },
    responses: { 200: { description: "NDJSON: `progress` lines, then `done` or `error`" }, ...FAILURES },
  }),
  (c) => {
    const { services, requestId } = c.var;
    const { model } = c.req.valid("json");
    // Pulling checks this too, but only after the reply has begun with a 200.
    if (isCloudName(model)) throw cloudModel(model);
    const { ollama } = services.models.servers;
    if (!ollama)
      throw new CarrelError(409, "no_ollama", "Only Ollama downloads models, and other servers have its roles.");
    const pulling = ollama.pull(model, c.req.raw.signal);
    async function* events(): AsyncGenerator<PullEvent> {
      try {
        for await (const progress of pulling) yield { type: "progress", ...progress };
        await services.ingestor().wake();
        await review(services);
        yield { type: "done" };
      } catch (error) {
        if (c.req.raw.signal.aborted) return;
        yield errorEvent(error, requestId);
      }
    }
    return ndjsonResponse(events());
  },
);

modelRoutes.openapi(
  createRoute({
    method: "post",
    path: "/api/models/warm",
    summary: "Have Ollama load the models that a question will need",
    request: { body: jsonBody(ChatRequest.pick({ collection: true, model: true, plain: true })) },
    responses: { 200: { description: "NDJSON: a `loading` line as each load begins, then `done`" }, ...FAILURES },
  }),
  async (c) => {
    const { db, models } = c.var.services;
    const { collection, model, plain } = c.req.valid("json");
    const name = c.var.access.collection(collection);
    const embedder = plain ? null : (await findCollection(db, name))?.active;
    async function* events(): AsyncGenerator<WarmEvent> {
      const chat = await orNull(models.chatModel(model));
      for await (const name of warm(models, embedder ?? null, chat)) yield { type: "loading", model: name };
      yield { type: "done" };
    }
    return ndjsonResponse(beginStream(c, events()));
  },
);
