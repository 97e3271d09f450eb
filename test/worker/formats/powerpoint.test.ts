import { expect, test } from "vitest";
import { part, pptxFiles, shape, zip } from "../../support/office.ts";
import { blocks, read } from "./read.ts";

const pptx = (...slides: Parameters<typeof pptxFiles>[0]) => zip(pptxFiles(slides));

test("a slide is a page, in the presentation's order, under its own title", async () => {
  const { document, text, find } = await read(
    pptx(shape(null, "Apples") + shape("title", "Fruit") + shape("sldNum", "1"), "", shape(null, "Parsnips")),
  );
  expect(document).toMatchObject({ format: "pptx", pages: 3, warnings: [] });
  expect(text).toBe(blocks("Fruit", "Apples", "Slide 3", "Parsnips"));
  expect(await find("apples")).toMatchObject({ page: 1, heading: "Fruit" });
  expect(await find("parsnips")).toMatchObject({ page: 3, heading: "Slide 3" });
});

test("speaker notes and comments belong to their slide", async () => {
  const related = {
    "notesSlide.xml": part("p:notes", shape("body", "Mention the weather") + shape("sldNum", "2")),
    "comments.xml": part("p:cmLst", "<p:cm><p:text>Too long</p:text></p:cm>"),
  };
  const { text, find } = await read(pptx(shape("title", "One"), [shape("title", "Two"), related]));
  expect(text).toBe(blocks("One", "Two", "Speaker notes:", "Mention the weather", "Comment: Too long"));
  expect((await find("weather")).page).toBe(2);
});

test("bullets are inherited from the layout, and numbers are counted", async () => {
  const line = (settings: string, text: string) => `${settings}<a:r><a:t>${text}</a:t></a:r>`;
  const lettered = '<a:pPr lvl="1"><a:buAutoNum type="alphaLcParenR" startAt="2"/></a:pPr>';
  const bulleted = '<p:txBody><a:lstStyle><a:lvl1pPr><a:buChar char="•"/></a:lvl1pPr></a:lstStyle>';
  const layout = part("p:sldLayout", shape("body").replace("<p:txBody>", bulleted));
  const lines = ["Top", line(lettered, "First"), line(lettered, "Second"), line("<a:pPr><a:buNone/></a:pPr>", "Plain")];
  const { text } = await read(pptx([`<p:grpSp>${shape("body", ...lines)}</p:grpSp>`, { "slideLayout.xml": layout }]));
  expect(text).toBe(blocks("- Top\n  b) First\n  c) Second", "Plain"));
});

test("tables, charts and SmartArt give their text and figures", async () => {
  const words = (text: string) => `<a:p><a:r><a:t>${text}</a:t></a:r></a:p>`;
  const cell = (text: string, merge = "") => `<a:tc ${merge}><a:txBody>${words(text)}</a:txBody></a:tc>`;
  const points = (...values: unknown[]) => values.map((v, at) => `<c:pt idx="${at}"><c:v>${v}</c:v></c:pt>`).join("");
  const table = `<a:tbl><a:tr>${cell("Team")}${cell("Goals")}</a:tr><a:tr>${cell("Red", 'rowSpan="2"')}${cell("1")}</a:tr>
    <a:tr>${cell("", 'vMerge="1"')}${cell("2")}</a:tr></a:tbl>`;
  const chart = `<c:title><c:tx><c:rich>${words("Share")}</c:rich></c:tx></c:title><c:ser><c:tx>${points("Won")}</c:tx>
    <c:cat>${points("Home", "Away")}</c:cat><c:val><c:formatCode>0%</c:formatCode>${points(0.7, 0.25)}</c:val></c:ser>`;
  const frames = [table, '<c:chart r:id="chart.xml"/>', '<dgm:relIds r:dm="diagramData.xml"/>'];
  const related = {
    "chart.xml": part("c:chartSpace", chart),
    "diagramData.xml": part(
      "dgm:dataModel",
      `<dgm:ptLst><dgm:pt><dgm:t>${words("Train")}</dgm:t></dgm:pt></dgm:ptLst>`,
    ),
  };
  const { text } = await read(pptx([frames.map((xml) => `<p:graphicFrame>${xml}</p:graphicFrame>`).join(""), related]));
  expect(text).toBe(blocks("Team | Goals\nRed | 1\nRed | 2", "Share", " | Won\nHome | 70%\nAway | 25%", "- Train"));
});

test("a slide with nothing but a drawing is named in a warning", async () => {
  const drawing = '<p:pic><a:blip r:embed="image.emf"/></p:pic>';
  const { document } = await read(pptx(shape("title", "One"), [drawing, { "image.emf": "drawing" }]));
  expect(document.warnings).toEqual(["Slides with only pictures were not read: 2."]);
});
