import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { commandReference } from "../../../scripts/command-reference.ts";

test("docs/commands.md is what `npm run docs:commands` writes", () => {
  expect(readFileSync("docs/commands.md", "utf8").replaceAll("\r\n", "\n")).toBe(commandReference());
});

test("every command's help has examples of it", () => {
  const sections = commandReference().split(/^## /m).slice(1);
  expect(sections.length).toBeGreaterThan(10);
  for (const section of sections) expect(section.split("Examples:")[1]).toContain(section.split("\n")[0]);
});
