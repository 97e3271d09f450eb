import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parseBesides } from "../../../src/http/body/large-json.ts";
import { startCarrel } from "../../support/carrel.ts";
import type { Json } from "../../support/ollama.ts";

const SLICE_BYTES = 500_000;

test("a long text is the same, whatever stands where it is cut", async () => {
  const pieces = ["\\\\", '\\"', "\\n", "\\u00e9", "\\ud83d\\ude00", "\\ud83d", "😀", "’", "\ufeff", "u", "a"];
  const seam = fc.array(fc.constantFrom(...pieces), { minLength: 4, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(seam, fc.nat(14), async (parts, before) => {
      const json = `{"path": "a", "content": "${"x".repeat(SLICE_BYTES - before)}${parts.join("")}${"y".repeat(20)}"}`;
      const { value, long } = parseBesides(new TextEncoder().encode(json), "content");
      const tail = (bytes: Uint8Array) => [...bytes.subarray(SLICE_BYTES - 20)];
      expect(value).toEqual({ path: "a", content: "" });
      expect(tail(await new Blob([...long]).bytes())).toEqual(tail(new TextEncoder().encode(JSON.parse(json).content)));
    }),
    { seed: 1, numRuns: 150 },
  );
});

test.each([
  [{ path: "", content: "No path." }, 400, "documents.40.path"],
  [{ path: "0", content: "Another text." }, 400, "Two documents"],
  ["a string", 400, "documents.40"],
  [{ path: "junk", content: "", junk: Array(800_000).fill([]) }, 413, "2 MB"],
])("nothing of a large upload is stored if its last document is wrong: %#", async (last, status, cause) => {
  const carrel = startCarrel();
  const documents = Array.from({ length: 40 }, (_, n) => ({ path: `${n}`, content: "word ".repeat(10_000) }));
  const response = await carrel.send("POST", "/api/documents", { documents: [...documents, last] });
  expect([response.status, ((await response.json()) as Json).error]).toEqual([status, expect.stringContaining(cause)]);
  expect((await carrel.get("/api/status")).documents).toBe(0);
});
