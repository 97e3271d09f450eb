import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { deleteDocuments } from "../../../src/store/documents/deletion.ts";
import { type Carrel, startCarrel } from "../../support/carrel.ts";

const HOME = {
  "home/lease.txt": "Tenant shall pay a security deposit. No animals shall be kept in the house.",
  "home/heating.txt": "The boiler warranty lasts seven years. Parts are necessary.",
  "home/cover.txt": "The insurance excess is 250 pounds.",
  "work/rules.txt": "Probation lasts five months. Mileage is paid at 45p. Dig out form PERMIT-12345.",
};

const searched = async (carrel: Carrel, query: string, options: object = {}): Promise<string> =>
  (await carrel.search(query, options)).searchQuery;

test.each(["hybrid", "keyword"])("a %s search finds the passage in spite of typos, and says how", async (mode) => {
  const carrel = startCarrel();
  await carrel.add(HOME);
  for (const [query, searchQuery, path] of [
    ["Secuirty depsoit?", "Secuirty (security) depsoit (deposit)?", "home/lease.txt"],
    ["insurence exess", "insurence (insurance) exess (excess)", "home/cover.txt"],
    ["the bolier's waranty", "the bolier's (boiler) waranty (warranty)", "home/heating.txt"],
    ["probaton", "probaton (probation)", "work/rules.txt"],
    ["milage", "milage (mileage)", "work/rules.txt"],
    ["neccesary", "neccesary (necessary)", "home/heating.txt"],
    ["anmial", "anmial (animals)", "home/lease.txt"],
  ]) {
    const reply = await carrel.search(query, { mode });
    expect([reply.mode, reply.searchQuery, reply.results[0]?.path]).toEqual([mode, searchQuery, path]);
  }
});

test("the correction is embedded too, and a question without one is embedded once", async () => {
  const carrel = startCarrel();
  await carrel.add(HOME);
  const before = carrel.ollama.embedded.length;
  await carrel.search("boiler sourdough");
  expect(carrel.ollama.embedded.length).toBe(before + 1);
  await carrel.search("bolier");
  expect(carrel.ollama.embedded.at(-1)).toContain("bolier (boiler)");
  expect(await searched(carrel, "bolier", { mode: "vector" })).toBe("bolier");
});

test("short words, known words, other forms, numbers and identifiers are left alone", async () => {
  const carrel = startCarrel();
  await carrel.add({ ...HOME, "fire.txt": "The trail ends where the trial began." });
  for (const query of [
    "dog",
    "pya",
    "trail",
    "deposits sourdough",
    "horse",
    "12354",
    "PERMTI-12345",
    "bolier_id",
    "bolier2",
    "see bolier.txt",
    "the BOLIER",
    "getBolier",
  ]) {
    expect(await searched(carrel, query)).toBe(query);
  }
});

test("a doubtful correction needs the question's other words beside it, which also choose between two", async () => {
  const carrel = startCarrel();
  await carrel.add({ ...HOME, "a.txt": "A breach of contract.", "b.txt": "A branch of the oak." });
  expect(await searched(carrel, "boilor")).toBe("boilor");
  expect(await searched(carrel, "boilor warranty")).toBe("boilor (boiler) warranty");
  expect(await searched(carrel, "boile")).toBe("boile");
  expect(await searched(carrel, "boilet warranty claims")).toBe("boilet (boiler) warranty claims");
  expect(await searched(carrel, "toiler warranty")).toBe("toiler warranty");
  expect(await searched(carrel, "brach of contract")).toBe("brach (breach) of contract");
  expect(await searched(carrel, "oak brach")).toBe("oak brach (branch)");
});

test("a correction is a real word of the collection, in any alphabet", async () => {
  const carrel = startCarrel();
  await carrel.add({
    "de.txt": "Die Kündigungsfrist ist lang.",
    "ru.txt": "В городе открыта библиотека.",
    "el.txt": "Το πανεπιστήμιο άνοιξε.",
    "ka.txt": "უნივერსიტეტი",
    "en.txt": "They are connecting the pipes.",
  });
  for (const [typed, word] of [
    ["Kündigunsfrist", "kundigungsfrist"],
    ["библотека", "библиотека"],
    ["πανεπιτήμιο", "πανεπιστημιο"],
    ["უნივესიტეტი", "უნივერსიტეტი"],
  ]) {
    expect(await searched(carrel, typed)).toBe(`${typed} (${word})`);
  }
  expect(await searched(carrel, "conection")).not.toContain("connection");
});

test("no word comes from outside the filter or the collection", async () => {
  const carrel = startCarrel();
  await carrel.add(HOME);
  await carrel.add({ "other.txt": "Nothing here." }, "other");
  const query = "depsoit milage";
  expect(await searched(carrel, query, { filter: { folder: "work" } })).toBe("depsoit milage (mileage)");
  for (const collection of ["other", "unknown"]) expect(await searched(carrel, query, { collection })).toBe(query);
});

test("a deleted document's words are never suggested, even before they are purged", async () => {
  const carrel = startCarrel();
  const [lease, heating] = await carrel.add({ ...HOME, "plumber.txt": "He services both boilers." });
  await carrel.settled();
  await carrel.send("DELETE", `/api/documents/${heating.id}`);
  expect(await searched(carrel, "bolier waranty")).toBe("bolier (boilers) waranty");

  await deleteDocuments(env.DB, [lease.id]);
  const unpurged = await env.KEYWORDS.getByName("1").search({ question: "depsoit", k: 1, suggest: true });
  expect(unpurged.suggestions).toMatchObject([{ word: "deposit" }]);
  expect(await searched(carrel, "depsoit")).toBe("depsoit");
});

test("only the first few unknown words of a long question are looked into", async () => {
  const carrel = startCarrel();
  await carrel.add(HOME);
  const noise = Array.from("bcdfghjklm", (letter) => `zzqx${letter}vk`).join(" ");
  expect(await searched(carrel, `depsoit ${noise} milage`)).toBe(`depsoit (deposit) ${noise} milage`);
});
