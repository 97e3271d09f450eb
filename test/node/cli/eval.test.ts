import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readQuestions } from "../../../src/cli/eval/questions.ts";
import { containsText, passagesHold, statesAnswer } from "../../../src/scoring/answers.ts";
import { folderWith, sharedCarrel } from "./support.ts";

describe("a file of questions", () => {
  const read = (content: string | Uint8Array) =>
    readQuestions(join(folderWith({ questions: content }), "questions"), (name) => name === "café.md");
  const WANTED = [
    { question: "Où est le café, déjà?", covered: true, file: "café.md", text: null, answers: [], modelWritten: false },
    { question: "Who won?", covered: false, file: null, text: null, answers: [], modelWritten: false },
  ];
  const CSV = 'question,file\r\n"Où est le café, déjà?",café.md\r\nWho won?,not covered\r\n';

  test.for(
    Object.entries({
      "with a byte-order mark": `\ufeff${CSV}`,
      "in Windows' Western set": Buffer.from(CSV, "latin1"),
      "as Unicode text": Buffer.from(
        "\ufeffQuestion\tExpected\r\nOù est le café, déjà?\tcafé.md\r\nWho won?\tNot covered",
        "utf16le",
      ),
      "with semicolons, a title and empty rows":
        "sep=;\nOur test;;\n;;\n Question ;Expected file;Covered?\nOù est le café, déjà?; café.md ;\n;;\nWho won?;;FALSE\n",
      "as JSON Lines":
        '{"question":"Où est le café, déjà?","expected_file":"café.md"}\n\n{"question":"Who won?","covered":false}\n',
    }),
  )("reads the same %s", async ([, content]) => {
    expect(await read(content)).toEqual(WANTED);
  });

  test.for([
    ["prompt,file\nWho?,a.md", "no column named question"],
    ["question,file\nWho?,a.md\nWhat?,", "row 3: it expects nothing"],
    ["question,file\nWho, then?,a.md", "row 2: it has more cells"],
    ['question,file\n"Who?,a.md\nWhat?,b.md', "row 2: a quotation mark"],
    ['{"question":"Who?","file":"a.md"}\n{question}', "line 2: it isn't valid JSON"],
  ])("names the fault in %j", async ([content, message]) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});

test.for([
  ["It was signed on October 28, 1998 [1].", "28 October 1998", true],
  ["It cost $1,200.", "1200", true],
  ["In ZÜRICH.", "Zurich", true],
  ["首都是北京市。", "北京", true],
  ["京北", "北京", false],
  ["It took 13.5 days.", "13", false],
  ["See the start [2].", "2", false],
  ["A party.", "art", false],
  ["In October it rained, and so they left much later, in 1998.", "October 1998", false],
] as const)("whether %j states %j", ([answer, expected, isStated]) => {
  expect(statesAnswer(answer, expected)).toBe(isStated);
});

test("an expected text may run across neighbouring passages, but not distant ones", () => {
  const passage = (start: number, text: string) => ({ path: "a", start, end: start + text.length, text });
  expect(passagesHold([passage(9, "Two more."), passage(0, "One end.")], "end. Two")).toBe(true);
  expect(passagesHold([passage(0, "One end."), passage(4, "end. Two more.")], "One end. Two")).toBe(true);
  expect(passagesHold([passage(0, "One end."), passage(90, "Two more.")], "end. Two")).toBe(false);
  expect(containsText("Anything.", "?")).toBe(false);
});

describe("eval", () => {
  const carrel = sharedCarrel();
  const HOUSE = "The boiler was serviced in March. The roof was mended in 2019.";

  test("scores passages, answers, claims and refusals, and stores no conversation", async () => {
    await carrel.run(["sync", folderWith({ "home/house.txt": HOUSE })]);
    const replies = {
      "When was the boiler serviced?": "The boiler was serviced in March [1].",
      "When was the roof mended?": "The roof was mended in 2021 [1].",
    };
    carrel.ollama.reply = ({ messages }) => [
      Object.entries(replies).find(([question]) => messages.at(-1).content.includes(question))?.[1] ?? "I don't know.",
    ];
    const file = join(
      folderWith({
        "q.csv": `question,file,answer
When was the boiler serviced?,house.txt,March|spring
When was the roof mended?,house.txt,2019
Who made the boiler?,manual.pdf,
Who won the cup?,not covered,`,
      }),
      "q.csv",
    );
    const { scores, warnings } = await carrel.json(["eval", file]);
    expect(scores).toMatchObject({
      passageFound: { count: 2, of: 3 },
      answerRight: { count: 1, of: 2 },
      claimsSupported: { count: 1, of: 2 },
      rightlyRefused: { count: 1, of: 1 },
      wronglyRefused: { count: 1, of: 3 },
    });
    expect(warnings).toContain("The collection has no document named manual.pdf.");
    expect((await carrel.run(["eval", file])).stdout).toMatch(
      /roof mended\? +answer wrong.*Answer right +50% +1 of 2/s,
    );
    const [{ collection }] = await carrel.documents();
    expect(await (await carrel.server().fetch(`/api/conversations?collection=${collection}`)).json()).toMatchObject({
      conversations: [],
    });
  });

  test("drafts questions into a new file, marked as model-written and safe in a spreadsheet", async () => {
    await carrel.run(["sync", folderWith({ "=house.txt": HOUSE })]);
    carrel.ollama.reply = ["Here is one.\n**Question:** When was the roof mended?\n**Answer:** in 2019"];
    const file = join(folderWith({}), "drafts.csv");
    expect((await carrel.run(["eval", file, "--draft", "1"])).code).toBe(0);
    expect(readFileSync(file, "utf8")).toContain(
      `When was the roof mended?,"'=house.txt",The roof was mended in 2019.,in 2019,model: smollm2:135m`,
    );
    expect((await carrel.run(["eval", file, "--search-only"])).stdout).toMatch(/1 model-written\nPassage found.* 100%/);
    expect((await carrel.run(["eval", file, "--draft", "1"])).stderr).toContain("exists already");
  });
});
