import { expect, test } from "vitest";
import { startCarrel } from "../../support/carrel.ts";

const FLATS = `# Flats

| Flat | Landlord | Rent |
|---|---|---|
| Garden flat | Acme Ltd. North | 950 |
| Top flat | Acme Ltd. South | 1,100 |
| Top flat annexe | Birch | 400 |
`;

test("an excerpt from a table is its whole row, with the columns' names", async () => {
  const carrel = startCarrel();
  carrel.ollama.down = true;
  await carrel.add({ "flats.md": FLATS });
  const { answer, citations } = await carrel.chat("Who is the landlord of the garden flat?");
  expect(answer).toContain("Flat: Garden flat; Landlord: Acme Ltd. North; Rent: 950 [1]");
  expect(answer).not.toContain("|");
  expect(citations[0].quote).toBe("| Garden flat | Acme Ltd. North | 950 |");
});

test("a bar within a cell doesn't move the cells after it to other columns", async () => {
  const carrel = startCarrel();
  carrel.ollama.down = true;
  await carrel.add({ "flats.csv": "Flat,Landlord,Rent\nGarden flat,Acme | North,950\nTop flat,Birch,400" });
  const { answer } = await carrel.chat("Who is the landlord of the garden flat?");
  expect(answer).toContain("Flat: Garden flat; Landlord: Acme | North; Rent: 950 [1]");
});

test("excerpts from one passage keep their order", async () => {
  const carrel = startCarrel();
  carrel.ollama.down = true;
  await carrel.add({
    "boiler.txt": "First switch the brass boiler valve off. Then switch to bleed on the brass boiler valve.",
  });
  expect((await carrel.chat("switch off and bleed the brass boiler valve")).answer).toMatch(/^First.*\n\nThen/);
});

test("a claim's quote is the row that it names, though another has its words", async () => {
  const carrel = startCarrel();
  await carrel.add({ "flats.md": FLATS });
  carrel.ollama.reply = ["The landlord of the top flat annexe asks less rent than Acme Ltd, and is Birch [1]."];
  const { citations } = await carrel.chat("Who is the landlord of the top flat annexe?");
  expect(citations.at(-1).quote).toBe("| Top flat annexe | Birch | 400 |");
});
