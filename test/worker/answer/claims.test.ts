import { describe, expect, it } from "vitest";
import { examineAnswer, verdictOf } from "../../../src/answer/check/statements.ts";
import { readText } from "../../../src/text/reading.ts";
import { checkAnswer as check } from "../../support/checks.ts";

const ACT = `The Digital Millennium Copyright Act was signed into law by President Clinton on October 28, 1998. The Senate
had passed it on 8 October. It is divided into five titles. It does not apply to libraries in the United States.`;
const SALES = "Net sales rose 4.5% to $1,577 million. The firm has 12,000 staff, who get 30 days of leave.";

describe("a cited claim", () => {
  it.each([
    [ACT, "The DMCA became law on 28 October 1998"],
    [ACT, "Clinton signed the Act on 1998-10-28"],
    [ACT, "It was signed on Oct. 28th, 1998"],
    [ACT, "It was signed in October 1998"],
    [ACT, "According to the passage, the Act has 5 titles"],
    [ACT, "No, the Act doesn't apply to U.S. libraries"],
    [ACT, "**28/10/1998**"],
    [SALES, "Net sales were $1.58 billion"],
    [SALES, "Sales rose by 4.50 percent"],
    [SALES, "The firm has twelve thousand staff"],
    [SALES, "Staff get thirty days of leave"],
    ["Results (in millions)\nRevenue | 1,577 | 1,402", "Revenue was $1,577 million"],
    ["The war of 1914–18 closed the port.", "The war closed the port until 1918"],
    ["Dogs are prohibited in the park.", "Dogs are not allowed in the park"],
    ["We do not share personal information.", "Personal information is not shared"],
    [
      "Die Brücke wurde am 3. Oktober 1990 eröffnet und kostete 1.250,5 Euro.",
      "Die Brücke wurde am 03.10.1990 eröffnet",
    ],
    ["Мост был открыт 3 октября 1990 года в Москве.", "Мост открыт в октябре 1990 года"],
    ["Мост был открыт 3 октября 1990 года в Москве.", "Москва открыла мост 03.10.1990"],
    [
      "El puente se abrió el 3 de octubre de 1990 con doce carriles.",
      "El puente se abrió el 1990-10-03 con 12 carriles",
    ],
    ["大桥于1990年10月3日开通，全长三万五千米，有十二条车道。", "大桥有12条车道，全长35000米"],
    ["افتتح الجسر في عام ١٩٩٠ في القاهرة.", "افتتح الجسر عام 1990"],
    ["สะพานเปิดใช้งานในปี ๑๙๙๐ ที่กรุงเทพ", "สะพานเปิดในปี 1990"],
  ])("is supported: %#", (text, claim) => {
    expect(check(`${claim} [1].`, text).citations, claim).toMatchObject([{ supported: true, problem: null }]);
  });

  it.each([
    [ACT, "The Act was signed into law on October 28, 1999", "1999"],
    [ACT, "The Act was signed into law on November 28, 1998", "November"],
    [ACT, "The Act was signed into law by President Clinton on 8 October", "8 October"],
    [ACT, "The Act was signed into law by President Bush", "Bush"],
    ["Clinton signed the Act into law.", "Reagan signed the Act into law", "Reagan"],
    [ACT, "It is divided into six titles", "6"],
    [ACT, "It applies to libraries", "opposite"],
    [ACT, "The Act was never signed into law", "opposite"],
    [ACT, "Penguins hunt fish beneath the ice", "Too little"],
    [SALES, "Net sales rose to $1,577 billion", "billion"],
    [SALES, "Net sales rose to $2 billion", "billion"],
    [SALES, "Net sales rose to €1,577 million", "€"],
    [SALES, "Net sales rose 45%", "45"],
    [SALES, "Staff get 30 weeks of leave", "30"],
    ["Anna Berg leads the design team. Tom Lund leads the sales team.", "Tom Lund leads the design team", "Tom Lund"],
    ["Die Brücke wurde 1990 in Hamburg eröffnet.", "Die Brücke wurde 1990 in Berlin eröffnet", "Berlin"],
    ["Die Garantie deckt Kalkschäden nicht.", "Die Garantie deckt Kalkschäden", "opposite"],
    ["Мост был открыт 3 октября 1990 года.", "Мост был открыт 3 ноября 1990 года", "ноября"],
    ["Мост был открыт в Москве.", "Мост не был открыт в Москве", "opposite"],
    ["大桥于1990年10月3日开通。", "大桥于1990年3月10日开通", "3月10日"],
    ["这座大桥由茅以升设计并建造。", "这座大桥由詹天佑设计并建造", "詹天佑"],
    ["游客可以携带宠物进入公园。", "游客不可以携带宠物进入公园", "opposite"],
    ["افتتح الجسر في القاهرة عام 1990.", "افتتح الجسر في بغداد عام 1990", "بغداد"],
    ["สะพานเปิดใช้งานในปี 1990", "สะพานเปิดใช้งานในปี 1995", "1995"],
  ])("is unsupported: %#", (text, claim, why) => {
    expect(check(`${claim} [1].`, text).citations, claim).toMatchObject([
      { supported: false, problem: expect.stringContaining(why) },
    ]);
  });

  it("may join two passages, but not lean on the wrong one", () => {
    const joined = check("The Act has five titles and the firm has 12,000 staff [1][2].", ACT, SALES);
    expect(joined.citations).toMatchObject([
      { source: 1, supported: true },
      { source: 2, supported: true },
    ]);
    expect(check("The firm has 12,000 staff [1].", ACT, SALES).citations).toMatchObject([
      { source: 1, supported: false, problem: expect.stringContaining("Source 2 seems to have it") },
    ]);
  });
});

describe("an answer", () => {
  it("has its unmarked sentences attributed, doubted or left uncited", () => {
    const answer = "Sure! The firm has 12,000 staff. The Act was signed in 2005. Penguins hunt fish beneath the ice.";
    const { citations, uncited } = check(answer, ACT, SALES);
    expect(citations).toMatchObject([
      { source: 2, supported: true, marked: false, quoteStart: 100 + SALES.indexOf("The firm") },
      { source: 1, supported: false, marked: false },
    ]);
    expect(uncited.map(({ start, end }) => answer.slice(start, end))).toEqual(["Penguins hunt fish beneath the ice."]);
  });

  it("gives each marker to its own sentence, in prose, lists and tables, and none to code", () => {
    const answer = `## Facts\nIt has five titles. [1] Sales rose 4.5%.[2]\n\n7. [2] The firm has 12,000 staff\n
| Item | Days |\n|---|---|\n| Leave | 30 [2] |\n\n\`\`\`js\nconst titles = act[1]; // 99 titles\n\`\`\``;
    const { citations, uncited } = check(answer, ACT, SALES);
    expect(
      citations.map(({ source, claimStart, claimEnd, supported }) => [
        source,
        answer.slice(claimStart, claimEnd),
        supported,
      ]),
    ).toEqual([
      [1, "It has five titles. [1]", true],
      [2, "Sales rose 4.5%.[2]", true],
      [2, "[2] The firm has 12,000 staff", true],
      [2, "| Leave | 30 [2] |", true],
    ]);
    expect(uncited).toEqual([{ start: answer.indexOf("```"), end: answer.length }]);
  });

  it.each([
    "I'm sorry, but the provided context does not mention who wrote the Act.",
    "I don't know.",
    "None of the passages mention who wrote it.",
    "Nothing in the provided text says who wrote it.",
    "The Act doesn’t specify who wrote it [1].",
    "Die Dokumente enthalten keine Angaben dazu.",
    "Los pasajes no lo dicen.",
    "В отрывках нет ответа на этот вопрос.",
    "段落中没有提到这一点。",
  ])("declines in %j", (answer) => {
    expect(check(answer, ACT)).toMatchObject({ declined: true, citations: [] });
  });

  it("keeps the part that it goes on to answer", () => {
    expect(check("The passages don't say who wrote it. It has five titles [1].", ACT)).toMatchObject({
      declined: true,
      citations: [{ supported: true }],
    });
  });
});

const LEASE =
  `Tenant shall pay rent of £1,850 per month. Parking is available for an additional £120 per month. Smoking is
prohibited throughout the building. Tenant is responsible for electricity, gas and internet. Tenant may sublet only if
Landlord agrees. The tenancy commences on 1 March 2025 and shall terminate on 28 February 2028.`.replaceAll("\n", " ");
const COSTS = "Category | January | February | March\nHosting | 4200 | 4350 | 4900\nTravel | 1200 | 800 | 2650";
const RESTORE = "To restore, run:\n\n```sh\nsystemctl stop heron\nrm -r /var/cache/heron\n```";

it.each([
  [LEASE, "Smoking is prohibited throughout the building [1].", "confirmed", ""],
  [LEASE, "Smoking is not allowed in the building [1].", "matched", ""],
  [LEASE, "Tenant may sublet [1].", "matched", ""],
  [LEASE, "Smoking is allowed throughout the building [1].", "doubtful", "opposite"],
  [LEASE, "Smoking is not prohibited throughout the building [1].", "doubtful", "opposite"],
  ["Dogs are not banned from the park.", "Dogs are banned from the park [1].", "doubtful", "opposite"],
  [LEASE, String.raw`A year's rent is \(12 \times 1{,}850\,\text{pounds} = 22{,}200\) [1].`, "confirmed", ""],
  [LEASE, String.raw`A month's parking is \(\frac{120}{1{,}850} = 6.5\%\) of the rent [1].`, "confirmed", ""],
  [LEASE, "The landlord is responsible for electricity, gas and internet [1].", "doubtful", "landlord"],
  ["The buyer shall indemnify the seller.", "The seller shall indemnify the buyer [1].", "doubtful", "seller"],
  ["Anna pays Bob 50 euros.", "Bob pays Anna 50 euros [1].", "doubtful", "Bob"],
  [LEASE, "Yes [1].", "matched", ""],
  [LEASE, "The gym costs £120 per month [1].", "doubtful", "figure"],
  [LEASE, "The rent is £120 per month [1].", "contradicted", "£1,850"],
  [LEASE, "The tenancy terminates on 1 March 2025 [1].", "contradicted", "28 February 2028"],
  [LEASE, "Rent and parking together come to £1,970 [1].", "confirmed", ""],
  [LEASE, "Rent and parking together come to £1,990 [1].", "contradicted", "£1,970"],
  [LEASE, "A year's rent is £22,200 [1].", "confirmed", ""],
  [LEASE, "The rent is 12 months × £1,850 = £22,200 [1].", "confirmed", ""],
  [LEASE, "A year's rent is £22,400 (12 × £1,850) [1].", "contradicted", "£22,200"],
  [LEASE, "It comes to £1,900 + £120 = £2,020 [1].", "doubtful", "1,900"],
  [COSTS, "Travel cost 2,650 in March [1].", "confirmed", ""],
  [COSTS, "Travel cost 2,650 in February [1].", "contradicted", "800"],
  [COSTS, "Hosting rose by 16.7% from January to March [1].", "confirmed", ""],
  [COSTS, "Travel and hosting cost 7,550 in total in March [1].", "confirmed", ""],
  [COSTS, "Travel cost 3,700 [1].", "contradicted", "3,700"],
  [COSTS, "| Category | March |\n|---|---|\n| Travel | 2,650 |\n\nSource: [1]", "confirmed", ""],
  [COSTS, "| Category | March |\n|---|---|\n| Travel | 800 |\n\nSource: [1]", "contradicted", "2650"],
  [RESTORE, "Run this [1]:\n```sh\n$ systemctl stop heron\n```", "confirmed", ""],
  [RESTORE, "Run this [1]:\n```sh\nrm -r /var/cache\n```", "doubtful", "rm -r /var/cache"],
  [RESTORE, "To restore, run `systemctl kill heron` [1].", "doubtful", "kill"],
  [LEASE, "Tenant is responsible for [1]:\n- gas", "matched", ""],
  [
    LEASE,
    "Dear Ms Lund,\n\nParking is £120 per month [1]. Is that right?\nLet me know if it suits.\n\nKind regards,\nAnna",
    "matched",
    "",
  ],
])("gives a verdict: %#", (passage, answer, verdict, why) => {
  expect(check(answer, passage), answer).toMatchObject({
    citations: [{ verdict, problem: why ? expect.stringContaining(why) : null }],
    uncited: [],
  });
});

it.each([
  ["Travel adds up to 4,650 [1].", "4,650", "confirmed"],
  ["Travel adds up to about 4,700 [1].", "4,650", "confirmed"],
  ["Travel adds up to 4,850 [1].", "4,650", "contradicted"],
  ["Hosting came to 13,450 and travel to 4,650 [1].", "Hosting: 13,450; Travel: 4,650", "confirmed"],
  ["Travel came to 13,450 [1].", "Hosting: 13,450; Travel: 4,650", "contradicted"],
])("holds %j against what Carrel worked out", (answer, result, verdict) => {
  const ground = {
    ...readText("Category | Amount"),
    source: 1,
    computed: { operation: "Sum of Amount", result, rows: 3 },
  };
  expect(examineAnswer(answer, [ground], "").statements.map(verdictOf)).toEqual([verdict]);
});
