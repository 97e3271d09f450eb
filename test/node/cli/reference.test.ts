import { expect, test } from "vitest";
import { currentPage, writtenPage } from "../../../scripts/command-reference.ts";
import { program } from "../../../src/cli/program.ts";

test("docs/commands.md is what `npm run docs:commands` writes", () => {
  expect(writtenPage()).toBe(currentPage());
});

test.for(program.commands.map((command) => [command.name(), command]))(
  "the help of %s has examples",
  ([name, command]) => {
    let help = "";
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help.split("Examples:")[1]).toContain(`carrel ${name}`);
  },
);
