import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { causeOf, Failure } from "../failure.ts";
import { PACKAGE_ROOT } from "./package-root.ts";

/** The part of wrangler.toml that describes the local Worker. */
export interface WranglerConfig {
  compatibility_date: string;
  compatibility_flags?: string[];
  vars?: Record<string, unknown>;
  assets: { directory: string; binding: string };
  d1_databases: [{ binding: string }];
  r2_buckets: [{ binding: string }];
  durable_objects: { bindings: { name: string; class_name: string }[] };
}

export function readWranglerConfig(): WranglerConfig {
  const file = join(PACKAGE_ROOT, "wrangler.toml");
  try {
    return parse(new TextDecoder().decode(readFileSync(file))) as unknown as WranglerConfig;
  } catch (cause) {
    throw new Failure(`Can't read ${file}: ${causeOf(cause)}`, { cause });
  }
}
