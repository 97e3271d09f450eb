import { mkdir, truncate, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { MAX_FILE_BYTES } from "../../src/api/documents.ts";
import { makePdf } from "../support/pdf.ts";
import { temporaryFolder } from "../support/process.ts";
import { browserTest } from "./fixtures.ts";
import { LIGHTHOUSE } from "./library.ts";
import { lockedPdf } from "./locked-pdf.ts";
import { countOf, file, textOf, type Visitor } from "./visitor.ts";

const test = browserTest();
const rows = (user: Visitor) => user.page.getByRole("list", { name: "Documents" }).getByRole("listitem");

async function folderOf(files: Record<string, string>) {
  const root = join(temporaryFolder(), "notes");
  for (const [path, text] of Object.entries(files)) {
    await mkdir(dirname(join(root, path)), { recursive: true });
    await writeFile(join(root, path), text);
  }
  return root;
}

test("a file added from the chat shows its progress and the time left", async ({ user, ollama, library }) => {
  const tray = user.page.getByRole("region", { name: "Added files" });
  const seen = Promise.withResolvers();
  // Ollama waits for the page to show each count, and a second passes on the page's clock for every batch.
  ollama.intercept = async ({ path, body }) => {
    if (path !== "/api/embed" || !String(body.input).includes("Survey")) return;
    const [{ embedded }] = (await library.call("GET", `/api/documents?collection=${library.name}`)).documents;
    await tray.getByText(`Embedded ${embedded} of 400 chunks`).waitFor();
    if (/left/.test(await tray.innerText())) await seen.promise;
    await user.page.clock.fastForward(1000);
  };
  const pages = Array.from({ length: 400 }, (_, n) => `Survey ${n} found the sea wall sound at marker ${n * 7}.`);
  await user.page.clock.install();
  await user.open();
  await user.page.locator("input[type=file]").setInputFiles(file("survey.pdf", makePdf(pages)));
  await textOf(tray).toMatch(/Embedded [1-9]\d* of 400 chunks · about \d+ (s|min) left/);
  await user.inspect("adding");
  ollama.intercept = () => undefined;
  seen.resolve(null);
  await textOf(tray).toMatch(/1 file added[\s\S]*Ready/);
});

test("a failure gives its cause and remedy, and spares the other files", async ({ user, library }) => {
  await user.open("library");
  await user.sees("Drop files or folders here");
  await user.inspect("library-empty");
  await user.page
    .locator("#files")
    .setInputFiles([
      file("locked.pdf", await lockedPdf(makePdf(["The safe holds the harbour's deeds."]), "sesame")),
      file("broken.pdf", "%PDF-1.7\nnothing more"),
      file("half-scanned.pdf", makePdf(["A page of text about tides.", ""])),
      file(`${"long ".repeat(250)}.txt`, "A name that the server refuses."),
      file("fine.txt", "Nothing is wrong with this one."),
    ]);
  const row = (name: string) => rows(user).filter({ hasText: name });
  await textOf(row("fine.txt")).toContain("Ready");
  await textOf(row("broken.pdf")).toMatch(/Failed[\s\S]*damaged[\s\S]*Try again/);
  await textOf(row("locked.pdf")).toContain("Enter its password");
  await textOf(user.page.getByRole("region", { name: "Added files" })).toMatch(/3 failed[\s\S]*1024/);
  await user.inspect("library-failures");

  for (const [password, outcome] of [
    ["wrong", "That password is wrong"],
    ["sesame", "Ready"],
  ]) {
    await user.field("Password for locked.pdf").fill(password);
    await user.press("Unlock");
    await textOf(row("locked.pdf")).toContain(outcome);
  }
  await user.press("Failed");
  await textOf(rows(user).locator(".document-title")).toBe("broken.pdf");
  expect(await library.paths()).toHaveLength(4);
});

test("a file over the server's limit is refused without being sent", async ({ user }) => {
  const path = join(await folderOf({ "huge.txt": "" }), "huge.txt");
  await truncate(path, MAX_FILE_BYTES + 1);
  const methods: string[] = [];
  user.page.on("request", (request) => methods.push(request.method()));
  await user.open();
  await user.page.locator("input[type=file]").setInputFiles(path);
  await user.sees(`The file is over ${MAX_FILE_BYTES / 2 ** 20} MiB`);
  expect(methods).not.toContain("POST");
});

const NOTES = { "a.md": "Alpha note.", "2024/b.md": "Beta note.", ".git/config": "[core]", "2024/Thumbs.db": "x" };

test("a chosen folder keeps its paths and leaves its clutter", async ({ user, library }) => {
  await user.open("library");
  const chooser = user.page.waitForEvent("filechooser");
  await user.press("Add a folder");
  await (await chooser).setFiles(await folderOf(NOTES));
  await countOf(rows(user)).toBe(2);
  expect(await library.paths()).toEqual(["notes/2024/b.md", "notes/a.md"]);
});

test("a dropped folder arrives whole, past the browser's 100 entries at a time", async ({ user, library }) => {
  const many = Object.fromEntries(Array.from({ length: 120 }, (_, n) => [`many/${n}.txt`, `Note ${n}.`]));
  const data = { items: [], files: [await folderOf({ ...NOTES, ...many })], dragOperationsMask: 1 };
  await user.open();
  await user.sees("Welcome");
  const devtools = await user.page.context().newCDPSession(user.page);
  await devtools.send("Input.dispatchDragEvent", { type: "dragEnter", x: 700, y: 300, data });
  await devtools.send("Input.dispatchDragEvent", { type: "dragOver", x: 700, y: 300, data });
  await user.sees("Drop to add");
  await user.inspect("drop");
  await devtools.send("Input.dispatchDragEvent", { type: "drop", x: 700, y: 300, data });
  await user.sees("122 files added");
  expect(await library.paths()).toContain("notes/2024/b.md");
});

test("pasted text becomes a document, and never replaces another", async ({ user }) => {
  async function paste(text: string) {
    await user.press("Paste text");
    await user.field("Name").fill("Tide table");
    await user.page.getByRole("textbox", { name: "Text" }).fill(text);
    await user.press("Add");
  }
  await user.open("library");
  await paste("High water is at noon.");
  await textOf(rows(user)).toContain("Ready");
  await paste("Something else.");
  await textOf(user.dialog.getByRole("alert")).toContain("Tide table.md already");
  await user.inspect("paste");
  await user.press("Cancel");
  await user.press("Tide table.md");
  await textOf(user.panel.getByRole("region", { name: "Extracted text" })).toBe("High water is at noon.");
  await user.inspect("library-document");
});

test("a file that was dropped and later synced is pointed out on both copies", async ({ user, library }) => {
  await library.add({ "tides.md": "High water is at noon.", "other.md": "Low water is at six." });
  await library.upload("tides.md", Buffer.from("High water is at noon."), { path: "coast/tides.md", origin: "laptop" });
  await user.open("library");
  await textOf(rows(user).getByText("The same file as")).toBe(
    "The same file as tides.md\nThe same file as coast/tides.md",
  );
  await user.inspect("copies");
});

test("chosen documents are asked alone, and deleted together", async ({ user, library, ollama }) => {
  await library.add({ ...LIGHTHOUSE, "coast/wreck.md": "The lighthouse lamp failed once, and a ship was wrecked." });
  await user.open("library");
  await user.field("Select coast/wreck.md").check();
  await user.inspect("library");
  await user.press("Ask within these");
  await user.ask("Has the lighthouse lamp failed?");
  const prompt = JSON.stringify(ollama.sent("/api/chat"));
  expect(prompt).toContain("wrecked");
  expect(prompt).not.toContain("Gull Rock");

  await user.page.getByRole("link", { name: "Library" }).click();
  await user.field("Find a document").fill("coast");
  await countOf(rows(user)).toBe(2);
  await user.field("Select all on this page").check();
  await user.press("Delete");
  await user.inspect("confirm");
  await user.press("Delete", user.dialog);
  await user.sees("No document matches");
  expect(await library.paths()).toEqual(["garden/bees.md"]);
  await user.page.getByRole("link", { name: "Chat" }).click();
  await user.button(/All documents/).waitFor();
});

test("collections are created, configured, switched and deleted", async ({ user, library }) => {
  await library.add(LIGHTHOUSE);
  await user.open("library");
  await user.press("Collection settings");
  await user.page.getByLabel("Let the public ask").check();
  await user.press("Save");
  await textOf(user.dialog.getByRole("alert")).toContain("List at least one site");
  await user.page.getByLabel("Sites that may show").fill("https://blog.example/posts/1\nexample.org");
  await user.page.getByLabel("Have the model grade").check();
  await user.inspect("settings");
  await user.press("Save");
  await countOf(user.page.getByRole("dialog")).toBe(0);
  expect(await library.settings()).toMatchObject({
    public: true,
    rerank: true,
    origins: ["https://blog.example", "https://example.org"],
    chunking: { strategy: "recursive" },
  });

  await user.press("New collection");
  await user.field("Name").fill("Letters & 日記/2024?");
  await user.press("Create");
  await user.sees("Drop files or folders here");
  await user.page.reload();
  await user.press("Collection settings");
  await user.press("Delete…");
  await textOf(user.dialog).toContain("Letters & 日記/2024?");
  await user.press("Delete");
  await textOf(user.field("Collection")).not.toContain("Letters");
  await user.field("Collection").selectOption(library.name);
  await countOf(rows(user)).toBe(2);
});

// Last, because the server goes on reading these.
test("5,000 documents are paged, found and chosen with only a page of rows", async ({ user, library }) => {
  for (let from = 0; from < 5000; from += 1000) {
    const names = Array.from({ length: 1000 }, (_, n) => `log/${String(from + n).padStart(4, "0")}.txt`);
    await library.add(Object.fromEntries(names.map((name) => [name, `Entry ${name}`])), {}, false);
  }
  await user.open("library");
  await user.sees("1–50 of 5,000");
  await user.press("Next");
  await textOf(rows(user).first()).toContain("0050.txt");
  await countOf(rows(user)).toBe(50);
  await user.field("Select all on this page").check();
  await user.press("Select every page");
  await user.sees("5,000 selected");
  await user.field("Find a document").fill("4999");
  await textOf(rows(user).locator(".document-title")).toBe("4999.txt");
});
