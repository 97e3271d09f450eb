import { z } from "@hono/zod-openapi";

export const Role = z.enum(["owner", "reader"]);
export type Role = z.infer<typeof Role>;

export const Session = z
  .object({ required: z.boolean().describe("Whether this Carrel asks for credentials"), role: Role.nullable() })
  .openapi("Session");
export type Session = z.infer<typeof Session>;

export const SignIn = z.object({ token: z.string().min(1).max(4096) });
