import type { z } from "zod";

/** The object in a model's reply, if it has this shape. A server that enforces no schema may put words or a fence around it. */
export function readJsonReply<Reply>(shape: z.ZodType<Reply>, reply: string | null): Reply | undefined {
  if (!reply) return undefined;
  try {
    return shape.safeParse(JSON.parse(reply.slice(reply.indexOf("{"), reply.lastIndexOf("}") + 1))).data;
  } catch {
    return undefined;
  }
}
