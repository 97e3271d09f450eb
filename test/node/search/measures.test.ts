import { expect, test } from "vitest";
import { coveredShare, ndcg, withinBudget } from "../../../src/scoring/measures.ts";

test("nDCG has linear gain, and counts a document once", () => {
  const grades = new Map([
    ["a", 3],
    ["b", 1],
  ]);
  expect(ndcg(["a", "a", "b"], grades, 10)).toBe(1);
  expect(ndcg(["b", "x", "a"], grades, 10)).toBeCloseTo((1 + 3 / 2) / (3 + 1 / Math.log2(3)));
  expect(ndcg(["x", "a"], grades, 1)).toBe(0);
});

test("a budget cuts the passage that crosses it", () => {
  const passage = (start: number, text: string) => ({ start, end: start + text.length, text });
  expect(withinBudget([passage(0, "abcd"), passage(10, "efgh"), passage(20, "ijkl")], 6)).toEqual([
    passage(0, "abcd"),
    passage(10, "ef"),
  ]);
});

test("overlapping passages cover a span once", () => {
  const passages = [
    { start: 14, end: 16 },
    { start: 0, end: 15 },
  ];
  expect(coveredShare(passages, 10, 20)).toBe(0.6);
});
