import { expect, test } from "vitest";
import { findQuote } from "../../../src/web/viewer/quote.ts";

const marked = (items: string[], quote: string, lead = "", rest = "") =>
  findQuote(items, { lead, quote, rest })
    .sort((one, other) => one.item - other.item)
    .map(({ item, start, end }) => `${item}:${items[item].slice(start, end)}`);

test("a quote is found across hyphens, ligatures and loose accents", () => {
  const items = ["Before. The ofﬁce of the light-", "house had a caf", "´", "e nearby. After."];
  expect(marked(items, "The office of the lighthouse had a café nearby.")).toEqual([
    "0:The ofﬁce of the light-",
    "1:house had a caf",
    "3:e nearby.",
  ]);
});

test("the passage tells which of two equal sentences is meant", () => {
  const items = ["North pier.", "It was rebuilt.", "South pier.", "It was rebuilt.", "The end."];
  expect(marked(items, "It was rebuilt.", "South pier. ")).toEqual(["3:It was rebuilt."]);
  expect(marked(items, "It was rebuilt.", "", " South pier.")).toEqual(["1:It was rebuilt."]);
});

test("a quote is found when the page draws its lines in another order", () => {
  const items = ["was automated in the spring of 1962.", "Advertisement", "The lamp on the northern rock"];
  expect(marked(items, "The lamp on the northern rock was automated in the spring of 1962.")).toEqual([
    "0:was automated in the spring of 1962.",
    "2:The lamp on the northern rock",
  ]);
});

test("text without spaces is found, however short", () => {
  expect(marked(["序文。灯台は一八七四年", "に建てられた。以上。"], "灯台は一八七四年に建てられた。")).toEqual([
    "0:灯台は一八七四年",
    "1:に建てられた。",
  ]);
  expect(marked(["序文。灯台。"], "灯台。")).toEqual(["0:灯台。"]);
});

test("a few shared words are no match", () => {
  expect(marked(["The lighthouse is white."], "The lighthouse keeper rowed ashore every second Sunday.")).toEqual([]);
  expect(marked([], "A scanned page has no text.")).toEqual([]);
});
