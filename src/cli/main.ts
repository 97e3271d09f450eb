import { enableCompileCache } from "node:module";
import { codeOf, Failure } from "./failure.ts";
import { note, printJson } from "./output/terminal.ts";
import { program } from "./program.ts";
import { warnOfUnknownCollection } from "./unknown-collection.ts";

// Compiling Miniflare is much of a server's start.
enableCompileCache();

let isJson = false;
program.hook("preAction", (_, command) => {
  isJson = command.opts().json === true;
  return warnOfUnknownCollection(command.name(), command.opts());
});

// A reader such as `head` may leave early. That ends a command whose result it was reading, but never a server.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (program.args[0] !== "serve") process.exit(codeOf(error) === "EPIPE" ? 141 : 1);
  });
}

// bin/carrel.js holds this channel after handing over, so that even a SIGKILL sent to it ends the command.
process.on("disconnect", () => process.kill(process.pid, "SIGTERM"));
process.channel?.unref();

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof Failure)) throw error;
  if (isJson) printJson({ error: error.message, code: error.code });
  note(["red", error.message]);
  process.exitCode = 1;
}
