import { createMiddleware } from "hono/factory";
import type { Env } from "../../env.ts";
import { createServices, type Services } from "../../services.ts";
import { migrate } from "../../store/migrate.ts";
import { despiteStorage } from "../../store/trouble.ts";
import type { AppEnv } from "../context.ts";

const servicesByEnv = new WeakMap<Env, Services>();
const prepared = new WeakSet<Services>();

export const provideServices = createMiddleware<AppEnv>(async (c, next) => {
  const services = servicesByEnv.get(c.env) ?? createServices(c.env);
  servicesByEnv.set(c.env, services);
  c.set("services", services);
  await next();
});

/** An isolate's first request migrates the database, and resumes whatever a restart interrupted. */
export const prepareStorage = createMiddleware<AppEnv>(async ({ var: { services } }, next) => {
  if (!prepared.has(services)) {
    await migrate(services.db);
    // A full disk can't store the alarm, and can still be searched. The next request tries again.
    if (await despiteStorage(services.ingestor().wake())) prepared.add(services);
  }
  await next();
});
