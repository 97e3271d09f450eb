import { mkdirSync, renameSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { zip } from "../../support/office.ts";
import { eventually, folderWith, sharedCarrel, writeFiles } from "./support.ts";

const carrel = sharedCarrel();

const numbered = (folder: string, amount: number) =>
  Object.fromEntries(Array.from({ length: amount }, (_, index) => [`${folder}${index}.txt`, `Note ${index}.`]));

test("mirrors new, changed, renamed and deleted files, and embeds only what is new", async () => {
  const folder = folderWith({ "same.txt": "Stays.", "edit.txt": "Before.", "move.txt": "Moves.", "gone.txt": "Goes." });
  expect((await carrel.run(["sync", folder])).stdout).toMatch(/\n4 added\n$/);
  const moved = (await carrel.documents()).find(({ path }) => path === "move.txt");

  writeFiles(folder, { "edit.txt": "Afterwards.", "sub/new.txt": "Arrives." });
  renameSync(join(folder, "move.txt"), join(folder, "sub/moved.txt"));
  rmSync(join(folder, "gone.txt"));
  utimesSync(join(folder, "same.txt"), 0, 0);
  const changes = {
    added: ["sub/new.txt"],
    updated: ["edit.txt"],
    renamed: [{ from: "move.txt", to: "sub/moved.txt" }],
    deleted: ["gone.txt"],
    unchanged: 1,
  };
  const before = await carrel.documents();
  expect(await carrel.json(["sync", folder, "--dry-run"])).toMatchObject(changes);
  expect(await carrel.documents()).toEqual(before);

  carrel.ollama.requests = [];
  expect(await carrel.json(["sync", `${folder}/`])).toMatchObject(changes);
  expect(await carrel.paths()).toEqual(["edit.txt", "same.txt", "sub/moved.txt", "sub/new.txt"]);
  expect((await carrel.documents())[2]).toMatchObject({ id: moved.id, status: "ready" });
  expect(carrel.ollama.embedded.join()).toMatch(/Afterwards/);
  expect(carrel.ollama.embedded.join()).not.toMatch(/Moves|Stays/);
  expect((await carrel.run(["sync", folder])).stdout).toBe("4 unchanged\n");
});

test("embeds nothing when two files swap names, and only the edit when a file is moved and edited", async () => {
  const paragraphs = ["Otters", "Herons", "Voles"].map(
    (animal) => `# ${animal}\n\n${`${animal} live by the river. `.repeat(30)}`,
  );
  const folder = folderWith({ "a.txt": "First.", "b.txt": "Second.", "long.md": paragraphs.join("\n\n") });
  await carrel.run(["sync", folder]);
  rmSync(join(folder, "long.md"));
  writeFiles(folder, { "a.txt": "Second.", "b.txt": "First.", "longer.md": `${paragraphs.join("\n\n")} So do newts.` });
  carrel.ollama.requests = [];
  expect((await carrel.run(["sync", folder])).code).toBe(0);
  expect(await carrel.paths()).toEqual(["a.txt", "b.txt", "longer.md"]);
  expect([await carrel.text("a.txt"), await carrel.text("b.txt")]).toEqual(["Second.", "First."]);
  expect(carrel.ollama.embedded).toEqual([expect.stringContaining("newts")]);
});

test("a correction follows a file that is moved or edited, and is shown when it is lost to both at once", async () => {
  const folder = folderWith({ "both.txt": "Gas.", "edit.txt": "Water.", "move.txt": "Rent." });
  await carrel.run(["sync", folder]);
  for (const { id, path } of await carrel.documents()) {
    const body = JSON.stringify({ title: `Once ${path}` });
    const headers = { "Content-Type": "application/json" };
    await carrel.server().fetch(`/api/documents/${id}`, { method: "PATCH", headers, body });
  }
  for (const name of ["both.txt", "move.txt"]) rmSync(join(folder, name));
  writeFiles(folder, { "old/both.txt": "Gas, paid.", "edit.txt": "Water, paid.", "old/move.txt": "Rent." });
  const { code, stderr } = await carrel.run(["sync", folder]);
  expect((await carrel.documents()).map(({ title }) => title)).toEqual(["Once edit.txt", "both.txt", "Once move.txt"]);
  expect([code, stderr.match(/corrections of .*\}/g)]).toEqual([0, [expect.stringContaining('"Once both.txt"')]]);
});

test("leaves out what is hidden, ignored, locked, linked or no document", async () => {
  const folder = folderWith({
    ".gitignore": "\ufeffbuild/\r\n*.log\r\n/top.txt\r\n",
    ".carrelignore": "private*\n!kept.log\n",
    "sub/.gitignore": "local.txt\n!wanted.log\n",
    ...Object.fromEntries(
      `build/a.txt x.log kept.log top.txt private-notes.md .hidden/a.txt ~$report.docx Thumbs.db film.MP4 local.txt
       sub/top.txt sub/local.txt sub/wanted.log sub/build/a.txt e\u0301te\u0301.txt`
        .split(/\s+/)
        .map((path) => [path, `The text of ${path}`]),
    ),
    "empty.txt": "",
  });
  symlinkSync(folderWith({ "outside.txt": "Elsewhere." }), join(folder, "link"));
  symlinkSync(folder, join(folder, "sub/loop"));
  const { skipped, failed } = await carrel.json(["sync", folder]);
  const wanted = ["kept.log", "local.txt", "sub/top.txt", "sub/wanted.log", "été.txt"];
  expect(await carrel.paths()).toEqual(wanted);
  expect(skipped.map(({ path }) => path)).toEqual(["empty.txt", "film.MP4", "link", "sub/loop"]);
  expect(failed).toEqual([]);
  expect(await carrel.json(["sync", folder, "--follow-links"])).toMatchObject({
    added: ["link/outside.txt"],
    unchanged: 5,
  });
});

test("deletes and replaces only what it put there from the same folder", async () => {
  const one = folderWith({ "one.txt": "One.", "README.md": "The first folder.", "copy.txt": "By hand." });
  const two = folderWith({ "two.txt": "Two.", "README.md": "The second folder." });
  await carrel.run(["add", join(one, "copy.txt")]);
  await carrel.run(["sync", one]);
  const clash = await carrel.run(["sync", two]);
  expect([clash.code, clash.stdout]).toEqual([1, expect.stringMatching(/README\.md: .*--prefix.*--adopt/)]);
  expect(await carrel.text("README.md")).toBe("The first folder.");

  expect((await carrel.run(["sync", two, "--prefix", "two/"])).code).toBe(0);
  rmSync(join(one, "one.txt"));
  rmSync(join(one, "copy.txt"));
  await carrel.run(["sync", one]);
  expect(await carrel.paths()).toEqual(["README.md", "copy.txt", "two/README.md", "two/two.txt"]);

  renameSync(one, `${one}-moved`);
  writeFiles(`${one}-moved`, { "README.md": "The first folder, moved." });
  expect(await carrel.json(["sync", `${one}-moved`, "--adopt"])).toMatchObject({ updated: ["README.md"], failed: [] });
});

test("keeps the documents of a drive that isn't mounted, until forced", async () => {
  const folder = folderWith({ "own.txt": "On the main disk.", ...numbered("drive/", 10) });
  symlinkSync(folderWith({ "a.txt": "On a share." }), join(folder, "share"));
  const sync = (...args: string[]) => carrel.run(["sync", folder, "--follow-links", ...args]);
  const expectKept = async (sign: string) => {
    const { code, output } = await sync();
    expect([code, output]).toEqual([1, expect.stringContaining(sign)]);
    expect(await carrel.paths()).toHaveLength(12);
  };
  await sync();

  rmSync(join(folder, "share"));
  symlinkSync(join(folder, "../nowhere"), join(folder, "share"));
  await expectKept("share: It can't be read");
  rmSync(join(folder, "drive"), { recursive: true });
  mkdirSync(join(folder, "drive"));
  await expectKept("nothing is left in drive");
  rmSync(folder, { recursive: true });
  await expectKept("no such file or folder");
  writeFiles(folder, { ".DS_Store": "x" });
  await expectKept("the folder has no files");
  writeFiles(folder, { "stray.txt": "Saved into the mount point." });
  expect((await sync("--dry-run")).stderr).toContain("none of the files that it had");

  expect((await sync("--force")).code).toBe(0);
  expect(await carrel.paths()).toEqual(["stray.txt"]);
});

test("goes on reporting a failed file without sending it again, until it is mended", async () => {
  const folder = folderWith({ "paper.pdf": "%PDF-1.7 and no more", "fine.txt": "Fine." });
  expect((await carrel.run(["sync", folder])).code).toBe(1);
  const before = await carrel.documents();
  const again = await carrel.run(["sync", folder]);
  expect([again.code, again.stdout]).toEqual([1, expect.stringMatching(/paper\.pdf: .*\n1 unchanged, 1 failed/)]);
  expect(await carrel.documents()).toEqual(before);
  await carrel.run(["sync", folder, "--retry-failed"]);
  expect((await carrel.documents())[1].uploadedAt).not.toBe(before[1].uploadedAt);
  rmSync(join(folder, "paper.pdf"));
  expect((await carrel.run(["sync", folder])).code).toBe(0);
});

test("--watch takes up changes, in new folders too, and outlasts a restart of the server", async () => {
  const folder = folderWith({ "first.txt": "There from the start." });
  const watch = carrel.start(["sync", folder, "--watch"]);
  await watch.printed(/Watching/);
  writeFiles(folder, { "new/second.txt": "In a new folder." });
  await watch.printed(/added +new\/second\.txt/);

  await carrel.server().stop();
  writeFiles(folder, { "new/second.txt": "Edited meanwhile." });
  await watch.printed(/Still watching/);
  await carrel.server().restart();
  await watch.printed(/updated +new\/second\.txt/);
  rmSync(join(folder, "first.txt"));
  await eventually(async () => expect(await carrel.paths()).toEqual(["new/second.txt"]));
  expect(await carrel.text("new/second.txt")).toBe("Edited meanwhile.");
  watch.child.kill("SIGINT");
  expect(await watch.exited).toBe(0);
});

test("takes archives only when asked, and never takes their members for missing files", async () => {
  const folder = folderWith({
    "note.txt": "Stays.",
    "box.zip": zip({ "a.txt": "Oars.", "b.bin": new Uint8Array(99) }),
  });
  expect((await carrel.json(["sync", folder])).skipped).toEqual([
    { path: "box.zip", reason: expect.stringContaining("--archives") },
  ]);
  const { stdout, code } = await carrel.run(["sync", folder, "--archives"]);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/box\.zip.*2 files inside.*\n.*could not be read.*b\.bin/)]);
  expect((await carrel.json(["sync", folder])).deleted).toEqual([]);
  renameSync(join(folder, "box.zip"), join(folder, "crate.zip"));
  expect(await carrel.json(["sync", folder, "--archives"])).toMatchObject({ added: [], deleted: [], failed: [] });
  expect(await carrel.paths()).toEqual(["crate.zip", "crate.zip/a.txt", "crate.zip/b.bin", "note.txt"]);
  rmSync(join(folder, "crate.zip"));
  await carrel.run(["sync", folder]);
  expect(await carrel.paths()).toEqual(["note.txt"]);
});

test("a file that was added before it was synced is kept twice, and both are said to be copies", async () => {
  const cwd = folderWith({ "home/lease.txt": "The lease ends in June.", "home/other.txt": "Another note." });
  await carrel.run(["add", "home/lease.txt"], { cwd });
  const { code, stdout } = await carrel.run(["sync", "."], { cwd });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/copy +home\/lease.txt +\(the same file as lease.txt/)]);
  expect((await carrel.documents()).map(({ path, sameAs }) => [path, sameAs])).toEqual([
    ["home/lease.txt", "lease.txt"],
    ["home/other.txt", null],
    ["lease.txt", "home/lease.txt"],
  ]);
});
