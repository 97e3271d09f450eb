import { once } from "node:events";
import { createServer } from "node:http";
import { expect } from "vitest";
import { browserTest } from "./fixtures.ts";
import { LIGHTHOUSE } from "./library.ts";
import { countOf, hasFocus, textOf } from "./visitor.ts";

const QUESTION = "When was the lighthouse built?";

/** A blog on an origin of its own, with a strict policy and styles that would spoil a widget they could reach. */
const test = browserTest({ API_TOKEN: "the-owner-token-for-these-tests-only" }).extend(
  "blog",
  async ({ server, library, user }, { onCleanup }) => {
    const blog = createServer((_, response) => {
      response.setHeader("Content-Type", "text/html");
      response.setHeader("Content-Security-Policy", `default-src 'self' ${server.url}; style-src 'nonce-blog'`);
      response.end(`<!doctype html><html lang="en"><title>Blog</title><meta name="viewport" content="width=device-width">
        <style nonce="blog">html { font: italic 30px serif; letter-spacing: 2px } button { display: none }</style>
        <script src="${server.url}/widget.js" data-collection="${library.name}" defer></script>
        <main><h1>Notes from the coast</h1></main>`);
    });
    await once(blog.listen(0, "127.0.0.1"), "listening");
    onCleanup(() => blog.close().closeAllConnections());
    const origin = `http://127.0.0.1:${blog.address().port}`;
    user.allowedOrigins.push(origin);
    return origin;
  },
);

test("one script tag lets a visitor ask, and read the cited passage", async ({ user, library, ollama, blog }) => {
  await library.add(LIGHTHOUSE, { metadata: { url: "https://blog.invalid/lighthouse" } });
  await library.configure({ public: true, origins: [blog] });
  ollama.reply = ["The lighthouse on Gull Rock was built in **1874** [1]."];
  await user.page.goto(blog);
  await user.button("Ask this site").waitFor();
  await user.inspect("widget-closed");
  await user.press("Ask this site");
  await hasFocus(user.box);
  await user.send(QUESTION);
  await user.press("Source 1");
  const passage = user.page.getByRole("region", { name: "Cited passage" });
  await textOf(passage.locator("mark")).toBe("The lighthouse on Gull Rock was built in 1874.");
  expect(await passage.getByRole("link").getAttribute("href")).toBe("https://blog.invalid/lighthouse");
  await user.inspect("widget");

  await user.box.press("Escape");
  await hasFocus(user.button("Ask this site"));
  expect(await library.questions()).toEqual([]);
});

test("a document's url can't carry a script, and too many questions are refused", async ({
  user,
  library,
  ollama,
  blog,
}) => {
  await library.add(LIGHTHOUSE, { metadata: { url: "javascript:alert(1)" } });
  await library.configure({ public: true, origins: [blog] });
  ollama.reply = ["The lighthouse on Gull Rock was built in 1874 [1]."];
  await user.page.goto(blog);
  await user.press("Ask this site");
  await user.send(QUESTION);
  await user.press("Source 1");
  await user.page.locator("mark").waitFor();
  await countOf(user.page.getByRole("link")).toBe(0);

  // Twice a minute's allowance, in case one minute ends meanwhile.
  for (let asked = 1; asked <= 13 && (await user.page.getByRole("alert").count()) === 0; asked++) {
    await user.send(QUESTION);
    await countOf(user.page.getByRole("article")).toBe(asked + 1);
    await user.button("Send").waitFor();
  }
  await textOf(user.page.getByRole("alert")).toContain("too many questions");
});

test.for([
  ["by default", {}],
  ["on a site that isn't listed", { public: true, origins: ["https://elsewhere.invalid"] }],
])("there is no widget %s", async ([, settings], { user, library, blog }) => {
  await library.add(LIGHTHOUSE);
  await library.configure(settings);
  const warning = user.page.waitForEvent("console", (message) => message.text().includes("Carrel shows no widget"));
  await user.page.goto(blog);
  await warning;
  await countOf(user.page.locator("carrel-widget")).toBe(0);
});
