import { glob, readFile, writeFile } from "node:fs/promises";

// A first run offers Carrel's own manual as something to ask about.
const paths = (await Array.fromAsync(glob(["README.md", "docs/*.md"]))).sort();
const pages = paths.map(async (path) => ({ path: path.replaceAll("\\", "/"), text: await readFile(path, "utf8") }));
await writeFile("public/build/manual.json", JSON.stringify(await Promise.all(pages)));
