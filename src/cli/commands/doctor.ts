import { type ClientOptions, clientCommand, connect } from "../command.ts";
import { type Check, runChecks } from "../doctor/checks.ts";
import { print, printJson, type Style } from "../output/terminal.ts";

const STYLES: Record<Check["result"], Style> = { ok: "green", warning: "yellow", failed: "red", skipped: "dim" };

export const doctorCommand = clientCommand("doctor")
  .summary("Find what is wrong, and how to fix it")
  .description(
    "Check the server, the model servers, Ollama's version and Host check, the models, the context window and the index, and give the fix " +
      "for each failure. It has the chat model write a word, which may load it. The exit code is 1 if any check failed.",
  )
  .examples({
    "carrel doctor": "This machine's server",
    "carrel doctor --url https://carrel.example.com": "A deployed one, with API_TOKEN in the environment",
  })
  .action(async (options: ClientOptions) => {
    const checks: Check[] = [];
    for await (const check of runChecks(connect(options))) {
      checks.push(check);
      const { name, result, detail } = check;
      if (!options.json)
        print([STYLES[result], result.padEnd(9)], name.padEnd(17), detail.replaceAll("\n", `\n${" ".repeat(26)}`));
    }
    const isWell = checks.every(({ result }) => result !== "failed");
    if (!isWell) process.exitCode = 1;
    if (options.json) printJson({ ok: isWell, checks });
  });
