// Writes the table at the end of docs/commands.md from the parser. A test fails when the two differ.
import { readFileSync, writeFileSync } from "node:fs";
import type { Command } from "commander";
import { program } from "../src/cli/program.ts";

const PAGE = "docs/commands.md";
const MARK = "<!-- `npm run docs:commands` writes the rest from the parser. -->";
/** The page's opening has these. */
const COMMON = ["--url", "--collection", "--json"];

function rowOf(command: Command): string {
  const usage = `${command.name()} ${command.usage().replace("[options]", "").trim()}`.trim();
  const flags = command.options.flatMap(({ long }) => (long && !COMMON.includes(long) ? `\`${long}\`` : []));
  return `| \`${usage}\` | ${command.summary() || command.description()} | ${flags.join(" ")} |`;
}

export const writtenPage = (): string => readFileSync(PAGE, "utf8").replaceAll("\r\n", "\n");

export function currentPage(): string {
  const [prose] = writtenPage().split(MARK);
  const table = ["| command | what it does | its own options |", "|---|---|---|", ...program.commands.map(rowOf)];
  return `${prose}${MARK}\n\n${table.join("\n")}\n`;
}

if (import.meta.main) writeFileSync(PAGE, currentPage());
