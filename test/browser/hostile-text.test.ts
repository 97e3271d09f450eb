import { expect } from "vitest";
import { browserTest } from "./fixtures.ts";
import { countOf, textOf } from "./visitor.ts";

const test = browserTest();
const MARKUP = `<img src=x onerror=alert(1)><b id="planted">`;

// The fixture fails a test in which a script runs, the policy is violated or another host is contacted.
test("markup in names, documents, questions and answers stays text", async ({ user, library, ollama }) => {
  const planted = user.page.locator("#planted, main img, aside img, main iframe, main style, main script");
  await library.add({ [`${MARKUP}.txt`]: `The lighthouse sign reads ${MARKUP} in red.` }, { title: MARKUP });
  ollama.reply = [
    { thinking: MARKUP },
    `The lighthouse sign reads ${MARKUP} in red [1].\n\n`,
    "<script>alert(2)</script>\n\n<style>body{display:none}</style>\n\n<iframe src=/ ></iframe>\n\n",
    "![pixel](https://tracker.invalid/p.png) [run](javascript:alert(3)) [also](JaVa&#x53;cript:alert(4)) ",
    "[data](data:text/html,x) [local](/api/status) [fine](https://example.invalid/page) &lt;b&gt; &amp;\n\n",
    `${"x".repeat(400)}\n\n<button aria-label="Source 9">9</button>`,
  ];
  await user.open();
  const turn = await user.ask(`What does the lighthouse sign read? ${MARKUP}`);
  await textOf(turn.locator(".prose")).toContain(`reads ${MARKUP} in red`);
  await textOf(turn.locator(".prose")).toMatch(/<script>alert\(2\)<\/script>[\s\S]*\(image: pixel\)[\s\S]*<b> &/);
  expect(await turn.getByRole("link").evaluateAll((links) => links.map((link) => [link.href, link.rel]))).toEqual([
    ["https://example.invalid/page", "noopener noreferrer"],
  ]);
  await countOf(user.button("Source 9")).toBe(0);

  await user.button("Source 1").first().hover();
  await textOf(user.page.getByRole("tooltip")).toContain(MARKUP);
  await user.button("Source 1").first().click();
  await textOf(user.panel.locator("mark")).toContain(MARKUP);
  await countOf(planted).toBe(0);
  await user.inspect("hostile");

  await user.page.getByRole("link", { name: "Search" }).click();
  await user.field("Search the passages").fill("onerror (");
  await user.press("Search");
  await textOf(user.page.getByRole("article")).toContain(`reads ${MARKUP} in red`);
  await countOf(planted).toBe(0);
  await user.page.getByRole("link", { name: "Library" }).click();
  await textOf(user.page.getByRole("list", { name: "Documents" })).toContain(`${MARKUP}.txt`);
  await countOf(planted).toBe(0);
});

test("the policy would stop a script that did get into the page", async ({ user }) => {
  await user.open();
  const blocked = await user.page.evaluate(() => {
    const violation = new Promise((resolve) =>
      addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective)),
    );
    document.body.append(Object.assign(document.createElement("script"), { text: "alert(1)" }));
    return violation;
  });
  expect(blocked).toBe("script-src-elem");
  await expect.poll(() => user.faults.splice(0)).toEqual([expect.stringContaining("Content Security Policy")]);
});
