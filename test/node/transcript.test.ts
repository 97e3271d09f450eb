import * as fc from "fast-check";
import { marked } from "marked";
import { expect, test } from "vitest";
import { toMarkdown } from "../../src/answer/markdown/transcript.ts";
import type { Json } from "../support/ollama.ts";

const turn = (answer: string, question = "Why?", mode = "generated"): Json => ({
  ...{ question, answer, mode, status: "complete", error: null, plain: true },
  ...{ sources: [], citations: [], uncited: [], notes: [], warnings: [] },
});
const exported = async (...turns: Json[]) => (await Array.fromAsync(toMarkdown(turns[0].question, turns))).join("");
const rendered = (markdown: string, gfm = true) => marked.parse(markdown, { async: false, gfm });

test.each([
  "A stray ` and <img src=x> and ![x](y)",
  "Wavy ~~~ and <img src=x> and ![x](y)",
  "\\\\<img src=x> and !\\\\[x](y) and \\\\![x](y)",
  "See http://localhost/`<img src=x>` and http://localhost/<img src=x>",
  "a | b\n--|--\n`c | <img src=x>`",
  "- item\n  ```\n<img src=x>",
  "[1]: http://localhost/x\n\n![1]",
])("nothing loads from %j", async (answer) => {
  expect(rendered(await exported(turn(answer)))).not.toContain("<img");
});

test("no mixture of marks, in an answer, an excerpt or a question, lets anything load or hides the next turn", async () => {
  const marks = ["`", "``", "```", "~~~", "\\", "\n", "\n\n", "\r", " ", "    ", "\t", "- ", "> ", "|", "\n-|-\n", "!"];
  const others = ["[", "]", "](", ")", '"', ":", "*", "a", "http://a.b/", "<", "<!--", "\u00a0"];
  const loads = ["<img src=x>", "![x](y)", " `<img src=x>`", " ``![x](y)``"];
  const text = fc.array(fc.constantFrom(...marks, ...others, ...loads), { maxLength: 14, size: "max" });
  await fc.assert(
    fc.asyncProperty(text, fc.boolean(), async (parts, gfm) => {
      const mixed = parts.join("");
      const markdown = await exported(
        turn(mixed, mixed),
        turn(mixed, "Why?", "excerpts"),
        turn("`<img src=x>`", "Last"),
      );
      const html = rendered(markdown, gfm);
      expect(html).not.toMatch(/<img|<!--/);
      expect(html).toContain("<h2>Last</h2>");
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test("code, emphasis, tables and links stay what they were", async () => {
  const answer =
    "Use `Vec<T>` (**`![a]`**), as 1 < 2 [1].\n\n```html\n<img src=x>\n```\n\n|a|b|\n|-|-|\n|1|2|\n\n[c](d)";
  expect(rendered(await exported(turn(answer)))).toContain(rendered(answer));
});
