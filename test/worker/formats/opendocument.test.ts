import { expect, test } from "vitest";
import { openDocumentFiles, zip } from "../../support/office.ts";
import { blocks, FILLER, read } from "./read.ts";

const openDocument = (...parts: Parameters<typeof openDocumentFiles>) => zip(openDocumentFiles(...parts));
const p = (text: string) => `<text:p>${text}</text:p>`;
const cell = (text: string, attributes = "") => `<table:table-cell ${attributes}>${text && p(text)}</table:table-cell>`;
const row = (cells: string[], times = 1) =>
  `<table:table-row table:number-rows-repeated="${times}">${cells.join("")}</table:table-row>`;
const sheet = (name: string, ...rows: string[]) => `<table:table table:name="${name}">${rows.join("")}</table:table>`;
const across = (times: number) => `table:number-columns-repeated="${times}"`;

test("headings and lists show their numbers", async () => {
  const numbered = (kind: string, level: number, format: string, rest: string) =>
    `<text:${kind} text:level="${level}" style:num-format="${format}" ${rest}/>`;
  const styles = `<text:outline-style>${numbered("outline-level-style", 1, "1", "")}
      ${numbered("outline-level-style", 2, "1", 'text:display-levels="2"')}</text:outline-style>
    <text:list-style style:name="L">${numbered("list-level-style-number", 1, "a", 'style:num-suffix=")"')}</text:list-style>`;
  const list = (item: string, attributes = 'text:style-name="L"') =>
    `<text:list ${attributes}><text:list-item>${item}</text:list-item></text:list>`;
  const body = [
    `<text:h text:outline-level="1">Boats</text:h>${p(FILLER)}<text:section><text:h text:outline-level="2">Oars</text:h>`,
    list(p("Dip") + list(p("Gently"), "")) + p("Then:"),
    `${list(p("Pull"), 'text:style-name="L" text:continue-numbering="true"')}${p(`${FILLER} Rowlocks.`)}</text:section>`,
  ];
  const { text, find } = await read(openDocument("text", body.join(""), styles));
  expect(text).toContain(blocks("1.1 Oars", "a) Dip\n  - Gently", "Then:", "b) Pull"));
  expect((await find("rowlocks")).heading).toBe("1 Boats > 1.1 Oars");
});

test("notes, comments, frames and form values are read, and deletions are not", async () => {
  const body = `<office:forms><form:form><form:text form:id="c" form:current-value="Leeds"/></form:form></office:forms>
    <text:tracked-changes><text:deletion>${p("Struck out")}</text:deletion></text:tracked-changes>
    <text:p>Town:<draw:control draw:control="c"/>a<text:s/>b<text:note><text:note-citation>1</text:note-citation>
    <text:note-body>${p("A note.")}</text:note-body></text:note><office:annotation><dc:creator>Legal</dc:creator>
    ${p("Sure?")}</office:annotation><draw:frame><draw:text-box>${p("Boxed")}</draw:text-box></draw:frame></text:p>`;
  const { text } = await read(openDocument("text", body));
  expect(text).toBe(blocks("Town: Leeds a b[^1]", "[^1]: A note.", "Comment by Legal: Sure?", "Boxed"));
});

test("repeated rows and cells are written out, and the padding of a sheet is not", async () => {
  const covered = "<table:covered-table-cell/>";
  const body = [
    sheet(
      "Rates",
      row([cell("Kind"), cell("Jan"), cell("Feb"), cell("Mar"), cell("", across(16380))]),
      row([cell("Flat"), cell("5%", across(3))], 2),
      row([cell("Late", 'table:number-rows-spanned="2"'), cell("", across(2)), cell("7%")]),
      row([covered, cell("", 'office:value-type="percentage" office:value="0.07"')]),
      row([cell("", across(16384))], 1048570),
    ),
    sheet("Blank", row([cell("")])),
    sheet("Notes", row([cell("Provisional")])),
  ];
  const { text, document } = await read(openDocument("spreadsheet", body.join("")));
  const rates = "Kind | Jan | Feb | Mar\nFlat | 5% | 5% | 5%\nFlat | 5% | 5% | 5%\nLate |  |  | 7%\nLate | 7%";
  expect(text).toBe(blocks("Rates", rates, "Notes", "Provisional"));
  expect(document).toMatchObject({ format: "ods", warnings: [] });
});

test("a value filled down a million rows is cut short, with a warning", async () => {
  const { text, document } = await read(openDocument("spreadsheet", sheet("S", row([cell("x"), cell("1")], 1048576))));
  expect(text.match(/x/g)).toHaveLength(1000);
  expect(document.warnings).toEqual([expect.stringMatching(/repeat more than 1000 times/)]);
});

test("a slide is a page, with its title and notes", async () => {
  const frame = (role: string, text: string) =>
    `<draw:frame presentation:class="${role}"><draw:text-box>${p(text)}</draw:text-box></draw:frame>`;
  const notes = `<presentation:notes>${frame("notes", "Slow down")}</presentation:notes>`;
  const slides = [
    frame("title", "One"),
    frame("outline", "Kelp") + frame("title", "Two") + frame("footer", "Co") + notes,
  ];
  const body = slides.map((slide) => `<draw:page>${slide}</draw:page>`).join("");
  const { document, text, find } = await read(openDocument("presentation", body));
  expect(document.pages).toBe(2);
  expect(text).toBe(blocks("One", "Two", "Kelp", "Speaker notes:", "Slow down"));
  expect(await find("kelp")).toMatchObject({ page: 2, heading: "Two" });
});

test("a flat XML file is read, with its properties", async () => {
  const { document, text } = await read(`<?xml version="1.0"?>
    <office:document office:mimetype="application/vnd.oasis.opendocument.text"><office:meta><dc:title>Tides</dc:title>
    <meta:creation-date>2019-05-06T07:08:09.123456789</meta:creation-date></office:meta>
    <office:body><office:text>${p("High at noon")}</office:text></office:body></office:document>`);
  expect(document).toMatchObject({ format: "odt", title: "Tides", date: "2019-05-06T07:08:09.123Z" });
  expect(text).toBe("High at noon");
});
