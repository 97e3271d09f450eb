import { createMiddleware } from "hono/factory";
import { type DiskState, LEAST_FREE_BYTES } from "../../api/disk.ts";
import { asStorageTrouble, StorageTrouble } from "../../store/trouble.ts";
import { TAKES_DOCUMENTS } from "../body/limits.ts";
import type { AppEnv } from "../context.ts";
import { errorResponse } from "../error-boundary.ts";

const LOOK_EVERY_MS = 500;

const diskFull = (cause?: unknown): StorageTrouble => new StorageTrouble("full", "The disk is full", { cause });

/** On a full disk, the local D1 fails without saying why, and the local R2 never answers. So `carrel serve` is asked. */
export const nameFullDisk = createMiddleware<AppEnv>(async (c, next) => {
  const { DISK } = c.env;
  if (!DISK) return next();
  const started = Date.now();
  const isFull = async (wantedBytes = 0): Promise<boolean> => {
    const { freeBytes, refusedAt } = await (await DISK.fetch("http://disk/")).json<DiskState>();
    return freeBytes < wantedBytes + LEAST_FREE_BYTES || refusedAt >= started;
  };
  if (c.req.method === "POST" && TAKES_DOCUMENTS.test(c.req.path)) {
    if (await isFull(Number(c.req.header("Content-Length")) || 0)) {
      // Many clients read no reply until they have sent everything.
      await c.req.raw.body?.pipeTo(new WritableStream());
      throw diskFull();
    }
    const stuck = Promise.withResolvers<void>();
    const watch = setInterval(async () => (await isFull()) && stuck.reject(diskFull()), LOOK_EVERY_MS);
    await Promise.race([next(), stuck.promise]).finally(() => clearInterval(watch));
  } else await next();
  if (asStorageTrouble(c.error)?.kind === "away" && (await isFull())) c.res = errorResponse(diskFull(c.error), c);
});
