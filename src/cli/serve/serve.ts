import type { Status } from "../../api/status.ts";
import { readConfig } from "../../config.ts";
import { Client } from "../client/client.ts";
import { Failure } from "../failure.ts";
import { count, print } from "../output/terminal.ts";
import { localTimeZone } from "../time-zone.ts";
import { isLoopback, resolveHost, urlOf } from "./address.ts";
import { DataFolder } from "./data-folder.ts";
import { Door } from "./door.ts";
import { Launcher } from "./launcher.ts";
import { otherLibrary } from "./other-library.ts";
import { Runtime } from "./runtime.ts";
import { describeSources, readSettings, type Settings } from "./settings.ts";
import { whenToldToStop } from "./stopping.ts";
import { removeStrayBlobs } from "./stray-blobs.ts";
import { readWranglerConfig } from "./wrangler-config.ts";

export interface ServeOptions {
  port: number;
  host: string;
  data?: string;
}

/** Serves until it is told to stop. */
export async function serve(options: ServeOptions): Promise<void> {
  const wrangler = readWranglerConfig();
  const settings = await readSettings(wrangler.vars);
  const address = { host: await resolveHost(options.host), port: options.port };
  if (!isLoopback(address.host) && !settings.values.API_TOKEN) {
    throw new Failure(
      `Listening on ${options.host} would open your documents to the network. Set API_TOKEN to a long random secret first, or leave out --host.`,
    );
  }
  const folder = new DataFolder(options.data);
  const door = new Door();
  const end = Promise.withResolvers<void>();
  const launcher = new Launcher({ wrangler, memoryMegabytes: readConfig(settings.values).READER_MEMORY_MB });
  let runtime: Runtime | undefined;
  try {
    const url = urlOf(await door.open(address));
    removeStrayBlobs(folder.path);
    const ofLaunch = { LAUNCH_ID: crypto.randomUUID(), READER_SECRET: launcher.secret };
    // The runtime's own clock is always in UTC.
    const vars = { TIME_ZONE: localTimeZone() ?? "UTC", ...settings.values, ...ofLaunch };
    runtime = new Runtime({ wrangler, vars, data: folder.path, reader: await launcher.listen() }, end.reject);
    whenToldToStop(() => end.resolve());
    door.leadTo(runtime.port.bind(runtime));
    if (!(await Promise.race([runtime.ready().then(() => true), end.promise]))) return;
    folder.announce(`at ${url}`);
    print("Carrel is at ", ["bold", url], isLoopback(address.host) ? "" : ` and listens on ${address.host}`);
    printRow("Data", folder.path);
    if (describeSources(settings)) printRow("Settings", describeSources(settings));
    // A sleeping Ollama is slow to prove absent, and the server is of use meanwhile.
    const status = await Promise.race([statusOf(url, settings), end.promise]);
    const other = status?.documents === 0 && otherLibrary(folder.path);
    if (status) printStatus(status);
    if (other) printRow("", other, true);
    await end.promise;
  } finally {
    door.close();
    await runtime?.stop();
    await launcher.close();
    folder.release();
  }
  print("Carrel has stopped.");
}

const printRow = (label: string, text: string, isProblem = false): void =>
  print(["dim", `  ${label.padEnd(11)}`], isProblem ? ["yellow", text] : text);

const statusOf = (url: string, { values: { API_TOKEN } }: Settings): Promise<Status | null> =>
  new Client(url, API_TOKEN ? { Authorization: `Bearer ${API_TOKEN}` } : {})
    .get<Status>("/api/status")
    .catch(() => null);

function printStatus({ documents, pending, ollama, servers }: Status): void {
  printRow("Library", count(documents, "document") + (pending > 0 ? `, ${pending} still to finish` : ""));
  for (const { name, host, roles, problem, warnings } of servers) {
    const isOllama = name === "Ollama";
    printRow(
      isOllama ? name : "Server",
      problem ?? (isOllama ? host : `${host}, for ${roles.join()}`),
      problem !== null,
    );
    for (const warning of warnings) printRow("", warning, true);
  }
  if (!servers.some(({ reachable }) => reachable)) {
    printRow("", "Meanwhile, search is by keyword and answers are excerpts.");
    return;
  }
  const { embedding, chat, vision, judge } = ollama;
  printRow("Embedding", embedding.model ?? embedding.problem ?? "none", !embedding.model);
  if (embedding.warning) printRow("", embedding.warning, true);
  const window = `with a window of ${count(chat.window ?? 0, "token")}`;
  printRow("Chat", chat.model ? `${chat.model}, ${window}` : (chat.problem ?? "none"), !chat.model);
  if (chat.model)
    printRow("Judge", judge.problem ?? judge.model ?? "none", judge.selfTest === "failed" || judge.pull !== null);
  if (vision.model) printRow("Scans", vision.model);
}
