import { readdir } from "node:fs/promises";

// Each file of build/ is one step, run in the order of its number.
const steps = new URL("build/", import.meta.url);
for (const step of (await readdir(steps)).sort()) await import(new URL(step, steps).href);
