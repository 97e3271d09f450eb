import { cp, rm } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { build, type Plugin } from "esbuild";

const OUT = "dist/worker";

/** workerd takes WebAssembly as a module of its own, beside the script. */
const wasmModules: Plugin = {
  name: "wasm-modules",
  setup(bundler) {
    bundler.onResolve({ filter: /\.wasm$/ }, async ({ path, resolveDir }) => {
      await cp(resolve(resolveDir, path), `${OUT}/${basename(path)}`);
      return { path: `./${basename(path)}`, external: true };
    });
  },
};

await rm(OUT, { recursive: true, force: true });
await build({
  entryPoints: ["src/worker.ts", "src/local-worker.ts"],
  outdir: OUT,
  bundle: true,
  // The readers of PDF and other formats then load on first use, not at start-up.
  splitting: true,
  format: "esm",
  target: "esnext",
  conditions: ["workerd", "worker", "browser"],
  external: ["cloudflare:*", "node:*"],
  loader: { ".sql": "text" },
  plugins: [wasmModules],
});
