import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** These ask for a notice and nothing more. Any other licence needs a person's decision. */
const PERMISSIVE = new Set(
  "MIT MIT-0 ISC 0BSD BSD-2-Clause BSD-3-Clause Apache-2.0 BlueOak-1.0.0 Zlib Unlicense CC0-1.0".split(" "),
);

interface Manifest {
  name: string;
  version: string;
  license?: string | { type: string };
  author?: string | { name: string };
}

/** Takes an SPDX expression. One of its alternatives is enough, unless it is nested: then all that it names must be. */
function isPermissive(expression: string): boolean {
  const bare = expression.replace(/^\(([^()]*)\)$/, "$1");
  const choices = bare.includes("(") ? [bare] : bare.split(" OR ");
  return choices.some((choice) =>
    choice.split(/ AND | OR /).every((name) => PERMISSIVE.has(name.replace(/[()]/g, ""))),
  );
}

/** Each package's licence and notice files. `more` are those of the works that a package itself carries. */
export function noticesFor(folders: Iterable<string>, more: string[] = []): string {
  const packages = [...folders].map((folder) => {
    const { name, version, license, author }: Manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const licence = (typeof license === "object" ? license.type : license) ?? "no stated licence";
    const files = globSync("{[Ll][Ii][Cc][Ee][Nn][CcSs][Ee],NOTICE,COPYING}*", { cwd: folder }).sort();
    const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
    const by = typeof author === "object" ? author.name : author;
    const text = texts.join("\n\n") || `${by ? `By ${by}. ` : ""}https://spdx.org/licenses/${licence}.html`;
    return { title: `${name} ${version} (${licence})`, licence, text };
  });
  const refused = packages.filter(({ licence }) => !isPermissive(licence));
  if (refused.length > 0)
    throw new Error(
      `Carrel bundles nothing under a copyleft or unknown licence: ${refused.map(({ title }) => title).join(", ")}.`,
    );
  const carried = more.map((path) => ({ title: path, text: readFileSync(path, "utf8").trim() }));
  const entries = [...packages.sort((a, b) => a.title.localeCompare(b.title)), ...carried];
  const rule = "=".repeat(78);
  const body = entries.map(({ title, text }) => `${rule}\n${title}\n${rule}\n\n${text}\n`);
  return ["Carrel includes the following works of others, under these terms.\n", ...body].join("\n");
}
