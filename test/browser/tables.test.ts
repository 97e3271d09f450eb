import { readFile } from "node:fs/promises";
import { expect } from "vitest";
import { browserTest } from "./fixtures.ts";
import { countOf, textOf } from "./visitor.ts";

const test = browserTest();
const ROWS = Array.from({ length: 300 }, (_, n) => `J-${n},${["Roof", "Roof", "=Shed"][n % 3]},2.50`);

test("a computed source shows its operation, groups and rows, and downloads them", async ({ user, library }) => {
  await library.add({ "jobs.csv": `Job,Place,Hours\n${ROWS.join("\n")}` });
  await user.open();
  await user.ask("What are the total hours by place?");
  await user.press(/^Source 1/);

  await textOf(user.panel.getByRole("heading", { level: 3 })).toBe("Sum of Hours by Place");
  await textOf(user.panel.locator(".verdict")).toContain("computed from the rows");
  const groups = user.panel.getByRole("table", { name: "The result for each group" });
  await textOf(groups.locator("tbody tr")).toMatch(/Roof\s+500\.00\s+=Shed\s+250\.00/);
  const [long = 0, short = 0] = await groups.locator(".bar").evaluateAll((bars) => bars.map((bar) => bar.clientWidth));
  expect(long / short).toBeCloseTo(2, 1);
  await countOf(user.panel.getByRole("region", { name: "The rows that went in" }).locator("tbody tr")).toBe(100);
  await user.inspect("computed");

  const download = async (button: string) => {
    const [file] = await Promise.all([user.page.waitForEvent("download"), user.press(button)]);
    return (await readFile(await file.path(), "utf8")).trim().split("\r\n");
  };
  expect(await download("Result as CSV")).toEqual(["Place,Sum of Hours", "Roof,500.00", "'=Shed,250.00"]);
  const rows = await download("Rows as CSV");
  expect([rows.length, rows.at(-1)]).toEqual([301, "J-299,'=Shed,2.50"]);

  await user.panel.getByText("Document", { exact: true }).click();
  await textOf(user.panel.locator("mark")).toBe("Job\nPlace\nHours");
});
