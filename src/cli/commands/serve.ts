import { CarrelCommand, DEFAULT_PORT, wholeNumber } from "../command.ts";
import type { ServeOptions } from "../serve/serve.ts";

export const serveCommand = new CarrelCommand("serve")
  .summary("Run the server")
  .description(
    "Run the server. Each setting is taken from the environment, or else from .dev.vars or .env in the current folder, " +
      "or else from the vars of wrangler.toml.",
  )
  .option("--port <number>", "the port; 0 picks a free one", wholeNumber(0, 65_535), DEFAULT_PORT)
  .option("--host <address>", "the address to listen on; any but loopback needs API_TOKEN", "127.0.0.1")
  .option(
    "--data <folder>",
    "where everything is kept; by default ~/.local/share/carrel on Linux, ~/Library/Application Support/carrel on " +
      "macOS, %LOCALAPPDATA%\\carrel\\Data on Windows, and .data for `npm start`",
  )
  .examples({
    "carrel serve": "Serve this machine alone",
    "OLLAMA_HOST=box:11434 carrel serve --port 9000 --data ~/carrel-work": "A second library, with Ollama elsewhere",
    'API_TOKEN="$(cat token.txt)" carrel serve --host 0.0.0.0': "Serve the local network",
  })
  .action(async (options: ServeOptions) => {
    const { serve } = await import("../serve/serve.ts");
    await serve(options);
  });
