import { expect, test } from "vitest";
import { startCarrel } from "../../support/carrel.ts";
import { pathsFound } from "../../support/search.ts";

const dated = (date: string, text: string) => `---\ndate: ${date}\n---\n${text}`;

test("each filter applies before the cut to k, in every mode", async () => {
  const carrel = startCarrel();
  const better = Array.from({ length: 60 }, (_, n) => ({
    path: `hr-old/${n}.txt`,
    content: `Budget ${n} budget ${n * 13}`,
  }));
  const { documents } = await carrel.post("/api/documents?wait=true", {
    documents: [
      {
        path: "hr/a.md",
        content: dated("2020-03-01", "Training has a modest budget."),
        metadata: { year: 2020, tags: ["staff", "money"] },
      },
      {
        path: "hr/deep/b.md",
        content: dated("2021-06-15", "The budget for hiring has doubled."),
        metadata: { "a.b": "x", draft: true },
      },
      {
        path: "100%_é/c.txt",
        content: "Nobody has seen the furniture budget lately.",
        metadata: { year: "2020", draft: 1 },
      },
      ...better,
    ],
  });
  const [a, b, c] = documents.map(({ path }) => path);
  const cases: [object, string[]][] = [
    [{ folder: "hr" }, [a, b]],
    [{ folder: "/hr/deep/" }, [b]],
    [{ folder: "100%_e\u0301" }, [c]],
    [{ folder: "h%" }, []],
    [{ documentIds: [documents[0].id, documents[2].id, "unknown"] }, [c, a]],
    [{ documentIds: [] }, []],
    [{ before: "2021-06-15" }, [a]],
    [{ after: "2021-06-15", before: "2021-06-16" }, [b]],
    [{ after: "2021-06-15T01:00:00+02:00", folder: "hr" }, [b]],
    [{ metadata: { year: 2020 } }, [c, a]],
    [{ metadata: { year: 2020, tags: "money" } }, [a]],
    [{ metadata: { "a.b": "x" } }, [b]],
    [{ metadata: { draft: true } }, [b]],
    [{ metadata: { year: 2020 }, folder: "hr/deep" }, []],
  ];
  for (const mode of ["hybrid", "vector", "keyword"]) {
    for (const [filter, expected] of cases) {
      const found = await pathsFound(carrel, "budget", { mode, filter, k: 2 });
      expect(found.sort(), `${mode} ${JSON.stringify(filter)}`).toEqual(expected);
    }
  }
  expect(await pathsFound(carrel, "budget", { filter: { folder: "/", metadata: {} } })).toHaveLength(10);
});

test("a document of another collection can't be named", async () => {
  const carrel = startCarrel();
  const [secret] = await carrel.add({ "secret.txt": "The budget is secret." }, "private");
  await carrel.add({ "open.txt": "The budget is open." });
  expect(await pathsFound(carrel, "budget", { filter: { documentIds: [secret.id] } })).toEqual([]);
});

test.each([
  { filter: { after: "last week" } },
  { filter: { author: "me" } },
  { k: 101 },
  { mode: "fuzzy" },
  { query: " " },
])("%j is refused, and the field named", async (fault) => {
  const response = await startCarrel().send("POST", "/api/search", { query: "budget", ...fault });
  expect(response.status).toBe(400);
  expect(await response.json()).toEqual({
    code: "invalid_request",
    error: expect.stringContaining(Object.keys(fault)[0]),
  });
});
