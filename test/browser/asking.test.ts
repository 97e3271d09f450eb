import { expect } from "vitest";
import { browserTest } from "./fixtures.ts";
import { LIGHTHOUSE } from "./library.ts";
import { countOf, NARROW, textOf, WIDE } from "./visitor.ts";

const test = browserTest();
const FILES = { ...LIGHTHOUSE, "yard/shed.md": "The lamp in the shed needs oil." };

test("with no Ollama, a suggested question is answered, and the notices clear when it is back", async ({
  user,
  library,
  ollama,
}) => {
  ollama.down = true;
  await library.add(FILES);
  await user.open("library");
  await countOf(user.page.locator(".document")).toBe(3);
  await textOf(user.page.locator("main .notice")).toContain("can't be reached");
  await countOf(user.page.getByText(/can't be reached/)).toBe(1);
  await user.page.getByRole("link", { name: "Chat" }).click();
  const suggestions = user.page.getByRole("list", { name: "Questions to try" }).getByRole("button");
  await countOf(suggestions).toBe(3);
  await user.inspect("suggestions");
  await suggestions.first().click();
  await textOf(user.turns).toMatch(/Excerpts[\s\S]*can't be reached/);

  ollama.down = false;
  await textOf(user.turns).toContain("was away for this answer, and is back");
  await countOf(user.page.getByText(/can't be reached/)).toBe(0);
});

test("an error from a tunnel with no Ollama behind it clears too", async ({ user, library, ollama }) => {
  await library.add(FILES);
  await user.open();
  ollama.intercept = () => new Response("Bad gateway", { status: 502, headers: { "Content-Type": "text/html" } });
  await textOf(await user.ask("When was the lighthouse built?")).toContain("error page (502)");
  ollama.intercept = () => undefined;
  await textOf(user.turns).toContain("was away for this answer, and is back");
  await countOf(user.page.getByText(/error page/)).toBe(0);
});

test("@ picks a document or a folder, and conversations can be searched", async ({ user, library, ollama }) => {
  await library.add(FILES);
  ollama.reply = ["The lamp in the shed needs oil [1]."];
  await user.open();
  const options = user.page.getByRole("listbox").getByRole("option");
  await user.box.pressSequentially("mail me@yar");
  await countOf(options).toBe(0);
  await user.box.fill("");
  await user.box.pressSequentially("@yar");
  await textOf(options).toBe("yard/\nyard/shed.md");
  await user.inspect("mentions");
  await user.box.press("ArrowDown");
  await user.box.press("Enter");
  expect(await user.box.inputValue()).toBe("");
  await user.button(/Look in: shed.md/).waitFor();
  await user.ask("What about the lamp?");
  expect(ollama.sent("/api/chat").at(-1).messages.at(-1).content).not.toContain("Gull Rock");

  await user.press("New chat");
  await user.box.fill("@coa");
  await options.first().click();
  await user.button(/Look in: coast\//).waitFor();
  ollama.reply = ["The lighthouse on Gull Rock was built in 1874 [1]."];
  await user.ask("When was the lighthouse built?");
  const listed = user.page.locator(".conversation");
  await countOf(listed).toBe(2);
  await user.field("Find a conversation").fill("needs OIL");
  await textOf(listed).toBe("What about the lamp?");
  await user.inspect("conversation-search", [WIDE]);

  await user.page.setViewportSize(NARROW);
  await user.press("Menu");
  await user.dialog.getByLabel("Find a conversation").fill("walrus");
  await textOf(user.dialog).toContain("No conversation has these words");
  await user.inspect("conversation-search", [NARROW]);
});
