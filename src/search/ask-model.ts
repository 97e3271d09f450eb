import { z } from "zod";
import { CarrelError } from "../errors.ts";
import type { ChatModel, Message } from "../models/types.ts";
import type { Services } from "../services.ts";
import { readJsonReply } from "../text/json-reply.ts";
import type { Search } from "./types.ts";

/** Enough for a few rewordings or some dozens of grades. */
export const REPLY_TOKENS = 256;

/** The chat model's reply in the given shape, or else the reason that there is none. */
export async function askModel<Reply extends object>(
  { models }: Services,
  { model: name, signal }: Search,
  shape: z.ZodType<Reply>,
  prompt: (model: ChatModel) => Message[],
): Promise<Reply | string> {
  try {
    const model = await models.chatModel(name);
    const format = z.toJSONSchema(shape);
    const messages = prompt(model);
    const { content: reply } = await models.complete({ model, messages, format, signal, maxTokens: REPLY_TOKENS });
    return readJsonReply(shape, reply) ?? "The chat model's reply was unusable.";
  } catch (error) {
    if (error instanceof CarrelError) return error.message;
    throw error;
  }
}
