import * as fc from "fast-check";
import { expect, it } from "vitest";
import { MarkerCleaner } from "../../../src/answer/markdown/markers.ts";
import { ThinkTags } from "../../../src/models/chat/think-tags.ts";

function clean(pieces: string[]) {
  const cleaner = new MarkerCleaner(["Values lie in [0, 1].", "b", "c"]);
  return pieces.map((piece) => cleaner.push(piece)).join("") + cleaner.end();
}

function part(pieces: string[]) {
  const tags = new ThinkTags();
  const parts = { thinking: "", content: "" };
  for (const { type, text } of [...pieces.flatMap((piece) => tags.push(piece)), ...tags.end()]) parts[type] += text;
  return parts;
}

it.each([
  ["A [1, 3] B [1-3]", "A [1][3] B [1][2][3]"],
  ["A [^2] B【1】 C (Source 3) D [Passage 1 and 2]", "A [2] B[1] C [3] D [1][2]"],
  ["A【1†L3-L5】 B [2†source] C\u202f(passage\u202f3) D\u202f[9].", "A[1] B [2] C\u202f[3] D."],
  ["A [1\u20112] B [1, 2, and 3] C [2, page 3] D [Source 1, p. 12]", "A [1][2] B [1][2][3] C [2] D [1]"],
  ["A [4]. B [0]. C [2][9].", "A. B. C [2]."],
  ["`a[9]` and\n```\nb[9]\n```\nc [9]", "`a[9]` and\n```\nb[9]\n```\nc"],
  ["argv[0] lies in [0, 1], see [2020] UKSC (5) [", "argv[0] lies in [0, 1], see [2020] UKSC (5) ["],
])("tidies the markers of %j", (written, tidied) => {
  expect([clean([written]), clean([...written])]).toEqual([tidied, tidied]);
});

it("leaves a think tag alone once the answer has begun", () => {
  expect(part(["<think>a<b</think>Use <think> tags."])).toEqual({ thinking: "a<b", content: "Use <think> tags." });
  expect(part(["<think>unfinished</thi"])).toEqual({ thinking: "unfinished</thi", content: "" });
});

it("gives the same text however the stream is cut", async () => {
  const bits = [
    "<think>",
    "</think>",
    "<",
    "[",
    "]",
    "[1]",
    "[9]",
    "1",
    ", ",
    " ",
    "\n",
    "`",
    "```",
    "word",
    "(Source 2)",
    "†",
    "\u202f",
    ", p. 2",
  ];
  await fc.assert(
    fc.property(fc.array(fc.constantFrom(...bits), { maxLength: 14 }), (pieces) => {
      const whole = pieces.join("");
      for (const cut of [pieces, [...whole]]) {
        expect(clean(cut)).toBe(clean([whole]));
        expect(part(cut)).toEqual(part([whole]));
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});
