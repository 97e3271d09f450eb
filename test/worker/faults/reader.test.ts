import { createExecutionContext } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import type { Host, Pull } from "../../../src/reader/protocol.ts";
import { Session } from "../../../src/reader/session.ts";
import Reader from "../../../src/reader-worker.ts";
import { eventually, startCarrel } from "../../support/carrel.ts";
import { buildPdf, makePdf, stream, textAt } from "../../support/pdf.ts";

const PAGES = ["The pump is new.", "The plan is vast.", "The meter is old."];
const never = () => new Promise<never>(() => {});
const crash = () => Promise.reject(new Error("Worker exceeded memory limit."));

/** A READER binding as on the edge, with the real reader behind it. `stop` ends any call that reaches `page`. */
function readerThatStops(page: number | "any" | "none", stop: () => Promise<never> = crash) {
  const pulls: Pull[][] = [];
  const begin = async (_: unknown, host: Host) => {
    const stopped = Promise.withResolvers<never>();
    const session = new Session({
      read: (...parameters) => host.read(...parameters),
      loadAsset: (...parameters) => host.loadAsset(...parameters),
      async mayBegin(file, number, task) {
        const may = await host.mayBegin(file, number, task);
        if (!may || number !== page) return may;
        stopped.resolve(stop());
        return never();
      },
      [Symbol.dispose]() {},
    });
    const pull = session.pull.bind(session);
    session.pull = (asked) => {
      pulls.push(asked);
      const isDoomed = asked.some(({ file }) => file.name === "plan.pdf" && (page === "any" || !file.isWatched));
      return isDoomed && page !== "none" ? stop() : Promise.race([pull(asked), stopped.promise]);
    };
    return session;
  };
  return { begin, pulls };
}

test.each([
  ["crashes", crash, "stopped the reader", "30"],
  ["hangs", never, "took longer", "3"],
])("a page on which the reader %s is lost alone, with its cause", async (_, stop, cause, seconds) => {
  const carrel = startCarrel();
  // The first PDF loads the parser, which takes a while here.
  await carrel.upload("first.pdf", makePdf(["Welcome."]));
  await carrel.restart({ READER: readerThatStops(2, stop), READER_TIMEOUT_SECONDS: seconds });
  const document = await carrel.upload("plan.pdf", makePdf(PAGES));
  expect(document).toMatchObject({
    status: "ready",
    warnings: [expect.stringContaining(`2: not read, because it ${cause}`)],
  });
  expect(await carrel.text(document)).toBe(`${PAGES[0]}\n\n${PAGES[2]}\n\n`);
});

test("a PDF that loses its only page fails with the cause", async () => {
  const document = await startCarrel({ READER: readerThatStops(1) }).upload("plan.pdf", makePdf(["The plan is vast."]));
  expect(document).toMatchObject({
    errorCode: "crashed",
    error: expect.stringMatching(/^Reading it stopped the reader/),
  });
});

const sheets = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`${n}.csv`, `crate,kg\n${n},12\n`]));

test("a file that stops the reader at once fails alone, whatever was sent with it", async () => {
  const carrel = startCarrel({ READER: readerThatStops("any") });
  const [plan, ...others] = await carrel.uploadAll({ "plan.pdf": makePdf(PAGES), ...sheets(3) });
  expect(plan).toMatchObject({ status: "failed", errorCode: "crashed" });
  expect(others.map(({ status }) => status)).toEqual(["ready", "ready", "ready"]);
});

test("notes skip the reader, and other small files go to it in batches", async () => {
  const reader = readerThatStops("none");
  await startCarrel({ READER: reader }).uploadAll({ "a.md": "# A\n\nText.", "b.txt": "Text.", ...sheets(40) });
  expect(
    reader.pulls
      .flat()
      .map(({ file }) => file.name)
      .sort(),
  ).toEqual(Object.keys(sheets(40)).sort());
  expect(Math.max(...reader.pulls.map(({ length }) => length))).toBeGreaterThan(10);
});

test("while there is no reader, files wait and notes go on", async () => {
  const real = readerThatStops("none");
  let refusals = 0;
  const begin = (secret, host) => (refusals++ < 3 ? crash() : real.begin(secret, host));
  const carrel = startCarrel({ READER: { begin } });
  const plan = carrel.upload("plan.pdf", makePdf(PAGES));
  await eventually(() => expect(refusals).toBeGreaterThan(0));
  expect((await carrel.upload("note.txt", "The gate opens at six.")).status).toBe("ready");
  expect(await plan).toMatchObject({ status: "ready", warnings: [] });
});

test("storage that fails while the reader fetches a range is not the file's fault", async () => {
  const { FILES } = env;
  let ranges = 0;
  const get = (key, options) =>
    options?.range && ++ranges % 2 === 0 && ranges < 5 ? crash() : FILES.get(key, options);
  const carrel = startCarrel({ FILES: { get, put: FILES.put.bind(FILES), delete: FILES.delete.bind(FILES) } });
  const pdf = buildPdf({ pages: [textAt(72, 100, PAGES[0])], objects: [stream("0".repeat(300_000))] });
  expect(await carrel.upload("plan.pdf", pdf)).toMatchObject({ status: "ready", warnings: [] });
  expect(ranges).toBeGreaterThan(4);
});

test("a reader that has a secret begins only with it", async () => {
  const reader = new Reader(createExecutionContext(), { READER_SECRET: "right" });
  const host = { dup: () => host } as never;
  for (const secret of [undefined, "", "wrong"])
    await expect(reader.begin(secret, host)).rejects.toThrow("Wrong secret");
  expect(await reader.begin("right", host)).toBeInstanceOf(Session);
  expect(reader.fetch().status).toBe(403);
});
