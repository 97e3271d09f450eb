import * as fc from "fast-check";
import { expect, test } from "vitest";
import { splitSentences } from "../../../src/text/sentences.ts";
import { estimateTokens } from "../../../src/text/tokens.ts";

const sentencesOf = (text: string) => splitSentences(text).map(({ start, end }) => text.slice(start, end));

test.each([
  ["titles and initials", " ", ["Dr. Okafor met Mr. J. R. Lind at 3 p.m. on Jan. 5.", "They talked."]],
  ["references", " ", ["See Fig. 2 (e.g. the U.S. Army), or Lind et al. (2001).", "It was in the U.S.", "The end."]],
  ["quotes and notes", " ", ['"Why?" she asked.', '"Because."', "It is so.[12]", "Quite so.¹²", "Pi is 3.14!"]],
  ["species and genes", " ", ["We grew E. coli.", "p53 was high."]],
  ["German ordinals", " ", ["Am 3. Oktober kam z. B. Dr. Müller.", "Das war 1990.", "Dann ging er."]],
  ["Russian", " ", ["Это г. Москва.", "Да."]],
  ["Chinese", "", ["他说：“你好。”", "然后走了！", "真的吗？"]],
  ["Hindi and Arabic", " ", ["यह एक है।", "هل هذا صحيح؟", "نعم."]],
  ["tokenised text", " ", ["a wing in a slipstream .", "an experiment was made ."]],
  ["wrapped lines", " ", ["The act was signed into law, after a long debate, by the\nPresident in May.", "It holds."]],
  ["lists and rows", "\n", ["Shopping", "1. Green tea", "2. Rice", "- salt", "tea | 4", "rice | 2"]],
])("sentences are found in %s", (_, separator, sentences) => {
  expect(sentencesOf(sentences.join(separator))).toEqual(sentences);
});

test("sentences are trimmed and hold all of a text", async () => {
  const unit = fc.constantFrom(..."aB1 \n.!?。“”)-|😀", "Dr.", "[1]");
  const property = fc.property(fc.string({ unit, maxLength: 80, size: "max" }), (text) => {
    const sentences = sentencesOf(text);
    expect(sentences.filter((found) => !found || found !== found.trim() || !found.isWellFormed())).toEqual([]);
    expect(sentences.join("").replace(/\s/g, "")).toBe(text.replace(/\s/g, ""));
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

// The counts are those of all-MiniLM-L6-v2's tokenizer, without its two special tokens.
test.each([
  ["The boiler was serviced in March, and the engineer said that its warranty runs for another six years.", 21],
  ["Phosphorylation of the retinoblastoma protein is inhibited in senescent fibroblasts by p16INK4a.", 31],
  ["Die Heizung wurde im März gewartet, und ihre Gewährleistung läuft noch sechs Jahre weiter.", 33],
  ["Котёл обслуживали в марте, и гарантия действует ещё шесть лет.", 51],
  ["锅炉在三月份进行了保养，保修期还有六年。", 20],
  ["보일러는 삼월에 점검을 받았고 보증 기간은 육 년 남았습니다.", 49],
  ["2024-03-01 | 1,204.50 | DEC-0054 | https://example.com/a?b=1", 31],
])("the token estimate is near the real count for %s", (text, real) => {
  expect(estimateTokens(text) / real).toBeGreaterThan(0.85);
  expect(estimateTokens(text) / real).toBeLessThan(1.35);
});
