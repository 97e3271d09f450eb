import { createRoute, z } from "@hono/zod-openapi";
import type { Context } from "hono";
import { wholeAnswer } from "../../answer/answer.ts";
import { Completion, CompletionRequest, OpenAiError, OpenAiModel } from "../../api/openai.ts";
import { CarrelError } from "../../errors.ts";
import { ask, beginStream } from "../asking.ts";
import { type AppEnv, jsonBody, jsonReply, router, type StreamedReply } from "../context.ts";
import { visibleCollections } from "../named.ts";
import { textStream, UNBUFFERED } from "../streams.ts";
import { inOpenAiTerms, toAnswerRequest } from "./request.ts";
import { toCompletion, toCompletionChunks } from "./shapes.ts";

const FAILURES = { default: jsonReply(OpenAiError, "What went wrong, in OpenAI's shape") };
const COMPLETION: StreamedReply = jsonReply(
  Completion,
  "The completion or, with `stream`, its chunks as server-sent events",
);

const SSE_COMMENT = ":\n\n";

export const openAiRoutes = router();

openAiRoutes.openapi(
  createRoute({
    method: "get",
    path: "/v1/models",
    summary: "List the collections, as OpenAI models",
    responses: {
      200: jsonReply(z.object({ object: z.literal("list"), data: z.array(OpenAiModel) }), "All of them"),
      ...FAILURES,
    },
  }),
  async (c) => c.json({ object: "list" as const, data: await listModels(c) }, 200),
);

openAiRoutes.openapi(
  createRoute({
    method: "get",
    path: "/v1/models/{model}",
    summary: "Read one collection, as an OpenAI model",
    request: { params: CompletionRequest.pick({ model: true }) },
    responses: { 200: jsonReply(OpenAiModel, "The model"), ...FAILURES },
  }),
  async (c) => c.json(await existingModel(c, c.req.valid("param").model), 200),
);

openAiRoutes.openapi(
  createRoute({
    method: "post",
    path: "/v1/chat/completions",
    summary: "Ask a collection, as an OpenAI client does",
    request: { body: jsonBody(CompletionRequest) },
    responses: { 200: COMPLETION, ...FAILURES },
  }),
  async (c) => {
    const request = c.req.valid("json");
    await existingModel(c, request.model);
    const asked = toAnswerRequest(request);
    const events = await ask(c, asked).catch((error: unknown) => Promise.reject(inOpenAiTerms(error, asked)));
    if (!request.stream) return c.json(toCompletion(await wholeAnswer(events), request.model), 200);
    const chunks = toCompletionChunks(beginStream(c, events), request);
    return new Response(textStream(chunks, SSE_COMMENT), {
      headers: { ...UNBUFFERED, "Content-Type": "text/event-stream" },
    });
  },
);

/** The default collection is listed before its first upload, so that a client can be set up on an empty Carrel. */
async function listModels(c: Context<AppEnv>): Promise<OpenAiModel[]> {
  const { person, defaultCollection } = c.var.access;
  const names = (await visibleCollections(c)).map(({ name }) => name);
  return (names.length > 0 || person ? names : [defaultCollection]).map((id) => ({
    id,
    object: "model",
    created: 0,
    owned_by: "carrel",
  }));
}

async function existingModel(c: Context<AppEnv>, name: string): Promise<OpenAiModel> {
  const model = (await listModels(c)).find(({ id }) => id === name);
  if (model) return model;
  throw new CarrelError(
    404,
    "model_not_found",
    `There is no collection named ${name}. Each is a model: see /v1/models.`,
  );
}
