import { join } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import type { Locator, Page } from "playwright-core";
import { expect } from "vitest";

export const WIDE = { width: 1440, height: 900 };
export const NARROW = { width: 375, height: 740 };

export const textOf = (locator: Locator) => expect.poll(async () => (await locator.allInnerTexts()).join("\n"));
export const countOf = (locator: Locator) => expect.poll(() => locator.count());
export const hasFocus = (locator: Locator) =>
  expect.poll(() => locator.evaluate((it) => it.matches(":focus"))).toBe(true);

export const file = (name: string, content: string | Uint8Array) => ({
  name,
  mimeType: "",
  buffer: Buffer.from(content),
});

/** Someone at the page. Whatever goes wrong behind it is noted in `faults`, which fail the test. */
export class Visitor {
  readonly page: Page;
  readonly faults: string[] = [];
  readonly allowedOrigins: string[];
  readonly #url: string;
  readonly #collection: string;

  constructor(page: Page, url: string, collection: string) {
    this.page = page;
    this.#url = url;
    this.#collection = collection;
    this.allowedOrigins = [url];
    page.on("pageerror", (error) => this.faults.push(String(error.stack)));
    page.on("dialog", (dialog) => {
      if (dialog.type() !== "beforeunload") this.faults.push(`A script showed “${dialog.message()}”`);
      return dialog.accept();
    });
    page.on(
      "console",
      (message) => /Content Security Policy/i.test(message.text()) && this.faults.push(message.text()),
    );
    page.context().on("request", (request) => {
      if (!this.allowedOrigins.includes(new URL(request.url()).origin)) this.faults.push(request.url());
    });
  }

  open = (view = "chat") => this.page.goto(`${this.#url}/#${view}?collection=${this.#collection}`);

  button = (name: string | RegExp, within: Locator | Page = this.page) =>
    within.getByRole("button", { name, exact: true });

  press = (name: string | RegExp, within?: Locator) => this.button(name, within).click();

  field = (name: string) => this.page.getByLabel(name, { exact: true });

  sees = (text: string | RegExp) => this.page.getByText(text).first().waitFor();

  get box() {
    return this.page.getByRole("textbox", { name: "Ask" });
  }

  get turns() {
    return this.page.getByRole("main").getByRole("article");
  }

  get panel() {
    return this.page.getByRole("complementary");
  }

  get dialog() {
    return this.page.getByRole("dialog").last();
  }

  async send(question: string) {
    await this.box.fill(question);
    await this.box.press("Enter");
  }

  /** Sends a question and waits for its answer to end, well or badly. */
  async ask(question: string) {
    const turn = this.turns.nth(await this.turns.count());
    await this.send(question);
    await this.button("Retry", turn).waitFor();
    return turn;
  }

  /** Holds the present state, wide and light and then narrow and dark, to axe and to the width of the screen. */
  async inspect(state: string, sizes = [NARROW, WIDE]) {
    for (const size of sizes) {
      await this.page.setViewportSize(size);
      await this.page.evaluate(
        () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
      );
      await countOf(this.page.locator('.sheets[aria-busy="true"]')).toBe(0);
      const usual = size === WIDE ? "light" : "dark";
      for (const theme of process.env.SCREENSHOTS ? (["dark", "light"] as const) : ([usual] as const)) {
        await this.page.emulateMedia({ colorScheme: theme });
        const folder = process.env.SCREENSHOTS;
        if (folder)
          await this.page.screenshot({ path: join(folder, `${state}-${size.width}-${theme}.png`), caret: "initial" });
        if (theme === usual) expect.soft(await this.#violations(), `${state} at ${size.width} px`).toEqual([]);
      }
    }
  }

  async #violations() {
    // The legacy mode runs in this tab, where the other would open one more for each check.
    const { violations } = await new AxeBuilder({ page: this.page })
      .setLegacyMode()
      .options({ preload: false })
      .analyze();
    const overflowing = await this.page.evaluate(() =>
      [...document.querySelectorAll("html, main, aside, .scroller:not(.sheets), .dialog-body, dialog, .composer")]
        .filter((element) => element.scrollWidth > element.clientWidth + 1)
        .map((element) => `${element.tagName}.${element.className} is wider than its room`),
    );
    return [...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)), ...overflowing];
  }
}
