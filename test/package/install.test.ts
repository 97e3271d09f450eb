// Installs Carrel each way that a user can, with the system's own Node and npm, and does the main job with it.
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import OpenAI from "openai";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { eventually, folderWith } from "../node/cli/support.ts";
import { makePdf } from "../support/pdf.ts";
import { Run, runCarrel, serveOllama, temporaryFolder } from "../support/process.ts";

/** Of what `npm run` adds to the environment, these would steer another npm towards this checkout, or silence it. */
const OF_THIS_RUN =
  /^(npm_(package_|lifecycle_|command|(node_)?execpath|config_(local_prefix|loglevel))|NODE(_ENV)?$|INIT_CWD)/;
const double = await serveOllama();
const env = {
  ...Object.fromEntries(
    Object.keys(process.env).flatMap((name) => (OF_THIS_RUN.test(name) ? [[name, undefined]] : [])),
  ),
  PATH: process.env.PATH?.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  OLLAMA_HOST: double.url,
  // The same packages are installed several times, and need asking for only once.
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
};
const repository = temporaryFolder();
const gitUrl = `git+${pathToFileURL(repository)}`;
const [checkout, project, globalPrefix] = [temporaryFolder(), temporaryFolder(), temporaryFolder()];
let installedFromGit: ReturnType<typeof runCarrel>;
let installedGloballyFromGit: ReturnType<typeof runCarrel>;

async function succeed(cwd: string, ...command: string[]) {
  const { code, stdout, output } = await runCarrel([], { command, cwd, env });
  expect(code, output).toBe(0);
  return stdout;
}

/** The official OpenAI client, and the official MCP client by both ways in. */
async function askThroughClients(carrel: string, url: string) {
  const query = "When does the lease end?";
  const answer = /30 June 2027.*lease\.pdf, page 2/s;
  const API_TOKEN: string = env.API_TOKEN ?? "unused";
  const requestInit = { headers: { Authorization: `Bearer ${API_TOKEN}` } };
  const { chat } = new OpenAI({ baseURL: `${url}/v1`, apiKey: API_TOKEN, maxRetries: 0 });
  const request = { model: "default", messages: [{ role: "user" as const, content: query }] };
  expect((await chat.completions.create(request)).choices[0]?.message.content).toMatch(answer);
  expect(await chat.completions.stream(request).finalContent()).toMatch(answer);

  for (const transport of [
    new StreamableHTTPClientTransport(new URL(`${url}/mcp`), { requestInit }),
    new StdioClientTransport({
      command: carrel,
      args: ["mcp", "--url", url],
      env: { PATH: env.PATH ?? "", API_TOKEN },
    }),
  ]) {
    const client = new Client({ name: "test", version: "1" });
    await client.connect(transport);
    const { content } = await client.callTool({ name: "ask", arguments: { query } });
    expect(content).toMatchObject([{ text: expect.stringMatching(answer) }]);
    await client.close();
  }
}

/** Starts a server, adds a PDF and asks about it from an unrelated folder, and stops the server with a signal. */
async function doMainJob(carrel: string, server: Run, signal: NodeJS.Signals) {
  const [, url = ""] = await server.printed(/Carrel is at (http\S+)\s/);
  const cwd = folderWith({ "lease.pdf": makePdf(["The rent is due monthly.", "The lease ends on 30 June 2027."]) });
  expect(await (await fetch(url)).text()).toContain("<html");
  expect(await succeed(cwd, carrel, "add", "lease.pdf", "--url", url)).toMatch(/ready +lease\.pdf/);
  double.ollama.reply = ["The lease ends on 30 June 2027."];
  expect(await succeed(cwd, carrel, "ask", "When does the lease end?", "--url", url)).toMatch(
    /30 June 2027.*lease\.pdf, page 2/s,
  );
  expect((await runCarrel(["add", "absent.pdf", "--url", url], { command: [carrel], cwd, env })).code).toBe(1);
  await askThroughClients(carrel, url);

  server.child.kill(signal);
  await server.printed(/Carrel has stopped/);
  await eventually(() => expect(fetch(url)).rejects.toThrow());
  return server.exited;
}

const serve = (carrel: string) =>
  new Run(["serve", "--port", "0", "--data", temporaryFolder()], { command: [carrel], cwd: temporaryFolder(), env });

// A repository of the working tree as it is, so that changes are tested before they are committed.
beforeAll(async () => {
  const files = await succeed(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0")) if (existsSync(file)) cpSync(file, join(repository, file));
  await succeed(repository, "git", "init");
  await succeed(repository, "git", "add", "--all");
  await succeed(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@localhost",
    "commit",
    "--message",
    "test",
  );
  await succeed(checkout, "git", "clone", repository, ".");
  console.log(`The system's Node is ${await succeed(checkout, "node", "--version")}`);

  // These go on, one after the other, beside the tests of the checkout.
  const install = (cwd: string, ...flags: string[]) =>
    runCarrel([gitUrl], { command: ["npm", "install", ...flags], cwd, env });
  writeFileSync(join(project, "package.json"), "{}");
  installedFromGit = install(project);
  installedGloballyFromGit = installedFromGit.then(() => install(globalPrefix, "--global", "--prefix", globalPrefix));
});
afterAll(double.close);

test("in a fresh clone, `npm start` alone serves, and leaves git clean", async () => {
  const server = new Run(["start", "--", "--port", "0"], { command: ["npm"], cwd: checkout, env });
  await doMainJob(join(checkout, "bin/carrel.js"), server, "SIGTERM");
  expect(existsSync(join(checkout, ".data/d1"))).toBe(true);
  expect(await succeed(checkout, "git", "status", "--porcelain")).toBe("");
});

// With folders and a port of its own. No container is built.
test("installed globally from a tarball, by the Dockerfile's commands", async () => {
  const dockerfile = readFileSync("Dockerfile", "utf8");
  const [pack = "", install = ""] = dockerfile.match(/(?<=^RUN )npm .*/gm) ?? [];
  const listed = (instruction: string): string[] =>
    JSON.parse(new RegExp(`^${instruction} (.*)`, "m").exec(dockerfile)?.[1] ?? "");
  const prefix = temporaryFolder();
  onTestFinished(() => rmSync(prefix, { recursive: true, force: true }));
  await succeed(checkout, "sh", "-c", pack);
  await succeed(checkout, "sh", "-c", `mv carrel-*.tgz "$0"`, prefix);
  rmSync(checkout, { recursive: true });
  await succeed(prefix, "env", `npm_config_prefix=${prefix}`, "sh", "-c", install);

  const carrel = join(prefix, "bin/carrel");
  const own = { "/data": temporaryFolder(), "8787": "0" };
  const [, ...start] = listed("CMD").map((word) => own[word] ?? word);
  env.API_TOKEN = "a-token-for-the-container";
  onTestFinished(() => void delete env.API_TOKEN);
  const server = new Run(start, { command: [carrel], cwd: own["/data"], env });
  const [, port = ""] = await server.printed(/Carrel is at http\S+:(\d+)\s/);
  const check = listed("HEALTHCHECK CMD").map((word) => word.replace("8787", port));
  await succeed(prefix, ...check);
  expect(await doMainJob(carrel, server, "SIGTERM")).toBe(0);
  expect((await runCarrel([], { command: check, env })).code).toBe(1);
});

test("installed in an empty project from git", async () => {
  onTestFinished(() => rmSync(project, { recursive: true, force: true }));
  const { code, output } = await installedFromGit;
  expect(code, output).toBe(0);
  const carrel = join(project, "node_modules/.bin/carrel");
  expect(await doMainJob(carrel, serve(carrel), "SIGINT")).toBe(0);

  const again = serve(carrel);
  await again.printed(/Carrel is at/);
  again.child.kill("SIGHUP");
  expect([await again.exited, again.stdout]).toEqual([0, expect.stringContaining("Carrel has stopped")]);
});

// Whether it can work depends on the version of npm. The way that it names is the two above: npm packs from git as it
// does for a project, and the tarball is installed as in the Dockerfile.
test("a global install from git works, or else names the way that does", async () => {
  const { code, output } = await installedGloballyFromGit;
  const carrel = join(globalPrefix, "bin/carrel");
  if (code === 0) expect(await doMainJob(carrel, serve(carrel), "SIGTERM")).toBe(0);
  else expect(output).toContain("Run `npm pack` on the git URL");
});
