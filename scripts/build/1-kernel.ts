import { readFile } from "node:fs/promises";
import loadWabt from "wabt";
import { writeIfChanged } from "../write-if-changed.ts";

const SOURCE = "src/vectors/embedded/kernel.wat";

const wabt = await loadWabt();
const kernel = wabt.parseWat(SOURCE, await readFile(SOURCE, "utf8"), { simd: true, relaxed_simd: true });
kernel.validate();
const { buffer } = kernel.toBinary({ write_debug_names: true });

await writeIfChanged(SOURCE.replace(/\.wat$/, ".wasm"), buffer);
