import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { PACKAGE_ROOT } from "./package-root.ts";

export type Module = { type: "wasm"; contents: Buffer<ArrayBuffer> } | { type: "esm"; contents: string };

export const bundleFolder = (bundle: "worker" | "reader"): string => join(PACKAGE_ROOT, "dist", bundle);

/** The modules of a built Worker, by their names. */
export function readModules(folder: string): Record<string, Module> {
  return Object.fromEntries(
    readdirSync(folder).map((name): [string, Module] => {
      const file = join(folder, name);
      return extname(name) === ".wasm"
        ? [name, { type: "wasm", contents: readFileSync(file) }]
        : [name, { type: "esm", contents: readFileSync(file, "utf8") }];
    }),
  );
}
