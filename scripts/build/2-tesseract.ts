import { globSync } from "node:fs";
import { cp, readFile } from "node:fs/promises";
import { basename } from "node:path";
import { transform } from "esbuild";
import { noteBundled } from "../bundle.ts";
import { writeIfChanged } from "../write-if-changed.ts";

const CORE = new URL("tesseract-core-simd-lstm", import.meta.resolve("tesseract.js-core/package.json"));

// Emscripten's loader would take workerd for Node or for a browser's worker, and look for files.
const absent = ["process", "WorkerGlobalScope", "__filename", "module", "exports", "require", "define"];
const { code } = await transform(`${await readFile(new URL(`${CORE}.js`), "utf8")}\nexport default TesseractCore;`, {
  define: Object.fromEntries(absent.map((name) => [name, "undefined"])),
  minify: true,
});
await writeIfChanged("src/extract/ocr/core.js", Buffer.from(code));
await writeIfChanged("src/extract/ocr/core.wasm", await readFile(new URL(`${CORE}.wasm`)));

noteBundled("node_modules/tesseract.js-core");

// English, and any other language's package that has been installed.
for (const data of globSync("node_modules/@tesseract.js-data/*/4.0.0_best_int/*.traineddata.gz")) {
  await cp(data, `public/build/tessdata/${basename(data)}`);
  noteBundled(data);
}
