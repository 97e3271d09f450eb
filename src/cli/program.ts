import manifest from "../../package.json" with { type: "json" };
import { CarrelCommand } from "./command.ts";
import { addCommand } from "./commands/add.ts";
import { askCommand } from "./commands/ask.ts";
import { compactCommand } from "./commands/compact.ts";
import { doctorCommand } from "./commands/doctor.ts";
import { evalCommand } from "./commands/eval.ts";
import { exportCommand } from "./commands/export.ts";
import { importCommand } from "./commands/import.ts";
import { lsCommand } from "./commands/ls.ts";
import { mcpCommand } from "./commands/mcp.ts";
import { peopleCommand } from "./commands/people.ts";
import { rmCommand } from "./commands/rm.ts";
import { searchCommand } from "./commands/search.ts";
import { serveCommand } from "./commands/serve.ts";
import { syncCommand } from "./commands/sync.ts";
import { safeText } from "./output/terminal.ts";

const COMMANDS = [
  serveCommand,
  addCommand,
  syncCommand,
  askCommand,
  searchCommand,
  lsCommand,
  rmCommand,
  peopleCommand,
  exportCommand,
  importCommand,
  compactCommand,
  evalCommand,
  mcpCommand,
  doctorCommand,
];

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
