import manifest from "../../package.json" with { type: "json" };
import { CarrelCommand } from "./command.ts";
import { lsCommand } from "./commands/ls.ts";
import { serveCommand } from "./commands/serve.ts";
import { safeText } from "./terminal.ts";

const COMMANDS = [serveCommand, lsCommand];

export const program = new CarrelCommand("carrel")
  .description(manifest.description)
  .version(manifest.version, "-V, --version", "show the version")
  .helpCommand("help [command]", "Show a command's options and examples")
  .examples({
    "carrel serve": "Start the server, and leave it running",
    "carrel add report.pdf ~/Documents/notes": "In another terminal, add documents",
    'carrel ask "What did the report recommend?"': "Ask about them",
  });

for (const command of COMMANDS) program.addCommand(command);
for (const command of [program, ...COMMANDS]) {
  command
    .helpOption("-h, --help", "show this help")
    .showHelpAfterError("Add --help for the options and examples.")
    .configureOutput({ outputError: (message, write) => write(safeText(message)) });
}
