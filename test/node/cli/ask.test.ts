import { beforeEach, describe, expect, test } from "vitest";
import { EMBEDDER, ollamaError } from "../../support/ollama.ts";
import { makePdf } from "../../support/pdf.ts";
import { eventually, folderWith, sharedCarrel } from "./support.ts";

const carrel = sharedCarrel();
const QUESTION = "When does the lease end?";

beforeEach(async () => {
  const folder = folderWith({ "lease.pdf": makePdf(["", "The lease ends on 30 June 2027."]) });
  expect((await carrel.run(["sync", folder])).code).toBe(0);
});

describe("ask", () => {
  test("streams the answer, then its sources with pages, then what they don't back", async () => {
    const { promise, resolve } = Promise.withResolvers<void>();
    carrel.ollama.reply = [
      "The lease ends on 30 June 2027 [1]. ",
      "The lease ",
      { waitFor: promise },
      "ends in 2031 [1].\u001b[2J",
    ];
    const ask = carrel.start(["ask", QUESTION]);
    await ask.printed(/30 June 2027/);
    expect(ask.stdout).not.toContain("Sources");
    resolve();
    expect(await ask.exited).toBe(0);
    expect(ask.stdout).toMatch(/\nSources\n {2}\[1\] lease\.pdf, page 2\n +"The lease ends on 30 June 2027\."\n/);
    expect(ask.stdout).toMatch(/Not backed by \[1\]: .*2031/);
    expect(ask.stdout).not.toContain("\u001b");
  });

  test("a total that passed over a word of the question says so, and isn't called unbacked", async () => {
    const folder = folderWith({
      "a.txt": "Harbour gas bill\nTotal due: £61.10",
      "b.txt": "Harbour gas bill\nTotal due: £20.00",
      "c.txt": "Harbour gas bill\nTotal due: £9.90",
    });
    await carrel.run(["add", folder]);
    carrel.ollama.down = true;
    const { stdout } = await carrel.run(["ask", "What do the Harbour sewage bills come to?"]);
    expect(stdout).toMatch(/£91\.00[\s\S]*\nUnsure: .*sewage/);
    expect(stdout).not.toContain("Not backed");
  });

  test("an error in mid-answer keeps what came, and fails", async () => {
    carrel.ollama.reply = ["The lease ends on 30 June 2027 [1]. It then ", { error: "out of memory" }];
    const { code, stdout, stderr } = await carrel.run(["ask", QUESTION]);
    expect([code, stdout, stderr]).toEqual([
      1,
      expect.stringContaining("30 June"),
      expect.stringContaining("out of memory"),
    ]);
  });

  test("leaving stops the model", async () => {
    carrel.ollama.reply = ["The lease ends on 30 June 2027 [1]. It then ", { hang: true }];
    const ask = carrel.start(["ask", QUESTION]);
    await ask.printed(/30 June/);
    ask.child.kill("SIGINT");
    await eventually(() =>
      expect(carrel.ollama.requests.findLast(({ path }) => path === "/api/chat")?.aborted).toBe(true),
    );
  });

  test.for([[[]], [["--no-store"]]])(
    "with no question it is a chat that remembers, until /new %j",
    async ([options]) => {
      carrel.ollama.reply = ["The lease ends on 30 June 2027 [1]."];
      const input = `${QUESTION}\r\n\r\nIs the lease renewed?\n/new\nWho signed the lease?`;
      const { code, stdout } = await carrel.run(["ask", "--json", ...options], { input });
      const prompts = stdout
        .trim()
        .split("\n")
        .map((line) => JSON.stringify(JSON.parse(line).trace.messages));
      expect(code).toBe(0);
      expect(prompts.map((prompt) => prompt.includes(QUESTION))).toEqual([true, true, false]);
    },
  );
});

test("search prints passages with their places, and passes on its filter", async () => {
  expect((await carrel.run(["search", "lease", "ends"])).stdout).toBe(
    "1. lease.pdf, page 2\n   The lease ends on 30 June 2027.\n",
  );
  expect(await carrel.json(["search", "lease", "--mode", "keyword", "--folder", "other"])).toMatchObject({
    mode: "keyword",
    results: [],
  });
});

describe("doctor", () => {
  async function failures() {
    const { code, stdout } = await carrel.run(["doctor", "--json"]);
    const failed = JSON.parse(stdout).checks.filter(({ result }) => result === "failed");
    expect(code).toBe(failed.length > 0 ? 1 : 0);
    return Object.fromEntries(failed.map(({ name, detail }) => [name, detail]));
  }

  test("passes a well server, and gives the fix for each failure", async () => {
    carrel.ollama.version = "0.11.4";
    expect(await failures()).toEqual({});
    expect((await carrel.run(["doctor"])).stdout).toMatch(/warning +Ollama +0\.11\.4.*Update it to 0\.12\.6/s);
    carrel.ollama.intercept = ({ path }) =>
      path === "/api/chat" ? ollamaError(500, "model requires more system memory") : undefined;
    expect(await failures()).toEqual({ "Chat model": expect.stringMatching(/more system memory.*NUM_CTX/s) });
    carrel.ollama.models = [EMBEDDER];
    expect(await failures()).toEqual({ "Chat model": expect.stringContaining("ollama pull") });
    carrel.ollama.intercept = () => new Response(null, { status: 403 });
    expect(await failures()).toEqual({ "Host check": expect.stringContaining("--http-host-header") });
    carrel.ollama.down = true;
    expect(await failures()).toEqual({ Ollama: expect.stringContaining("ollama serve") });
  });
});
