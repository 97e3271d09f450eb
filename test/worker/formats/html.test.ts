import { expect, test } from "vitest";
import { blocks, FILLER, read, refusal } from "./read.ts";

const page = (body: string, head = "") => `<!DOCTYPE html><html><head>${head}</head><body>${body}</body></html>`;
const links = '<a href="/">Home</a> | <a href="/shop">Shop</a>';
/** The bytes of a text whose characters all stand for single bytes. */
const bytes = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));

test("scripts, styles, hidden parts and navigation are left out", async () => {
  const body = `<header><h1><a href="/">Ferry times</a></h1>${links} ${links}</header><nav>Go to ${links}</nav>
    <div class="top-menu">${links}</div><script>var a = "<p>no</p>"</script><p hidden>no</p><p style="display: none">no</p>
    <p>Boats   leave<!-- no --> <a href="/pier">hourly</a> &amp; <b>of</b>ten.<button>Copy</button></p>
    <div class="menu">Soup of the day</div><footer>Pier 4, Oban</footer>`;
  const { text } = await read(page(body, "<style>p { color: red }</style><noscript>no</noscript>"));
  expect(text).toBe(blocks("Ferry times", "Boats leave hourly & often.", "Soup of the day", "Pier 4, Oban"));
});

test("an unclosed nav doesn't swallow the article", async () => {
  expect((await read(page(`<nav>${links}<p>${FILLER}</p>`))).text).toContain(FILLER.trim());
});

test("headings, lists, code and exponents keep their shape", async () => {
  const body = `<h1>Guide</h1><p>${FILLER}<h2>Set-up<a class="headerlink" href="#s">¶</a></h2>
    <ol start="3"><li><p>Open<ul><li>wide</ul><li>Shut</ol><pre>if x:\n    y()</pre><p>10<sup>3</sup><br>m<p>${FILLER} Done.`;
  const { text, find } = await read(page(body));
  expect(text).toContain(blocks("Set-up", "3. Open\n  - wide\n4. Shut", "if x:\n    y()", "10³\nm"));
  expect((await find("done")).heading).toBe("Guide > Set-up");
});

test("a carelessly written table keeps its cells in their columns", async () => {
  const body = `<div><table><caption>Fares</caption><tr><th>Route<th colspan=2>Price
    <tr><td rowspan=2><p>Mull<td><font>4</div><td>8<tr><td>5<td>9</table></div>`;
  expect((await read(page(body))).text).toBe(blocks("Fares", "Route | Price | Price\nMull | 4 | 8\nMull | 5 | 9"));
});

test("a page laid out with a table keeps its headings", async () => {
  const body = `<table><tr><td>Logo<td>News<tr><td class="sidebar">${links}<td><h1>Otters</h1><p>${FILLER} Holts.</table>`;
  const { text, find } = await read(page(body));
  expect(text).not.toMatch(/Shop|\|/);
  expect((await find("holts")).heading).toBe("Otters");
});

test.each([
  ['<meta charset="koi8-r">', "\xed\xc9\xd2", "Мир"],
  ['<meta http-equiv="Content-Type" content="text/html; charset=Shift_JIS">', "\x93\x8c\x8b\x9e", "東京"],
])("the charset in %s is honoured, in the title too", async (meta, encoded, expected) => {
  const { text, document } = await read(bytes(page(encoded, `<title>${encoded}</title>${meta}`)));
  expect([text, document.title, document.warnings]).toEqual([expected, expected, []]);
});

test("the encoding option overrides the declared charset", async () => {
  const file = bytes(page("\xcc\xe8\xf0", '<meta charset="iso-8859-1">'));
  expect((await read(file, "page.html", { encoding: "windows-1251" })).text).toBe("Мир");
});

test("UTF-16 is recognised as HTML", async () => {
  const file = new Uint8Array(Uint16Array.from(`\ufeff${page("<p>Grüße</p>")}`, (unit) => unit.charCodeAt(0)).buffer);
  expect((await read(file)).text).toBe("Grüße");
});

test("author and date come from the head", async () => {
  const head =
    '<meta name="Author" content="Port office"><meta property="article:published_time" content="2022-02-03">';
  const { document } = await read(page("Text", head));
  expect(document).toMatchObject({ format: "html", author: "Port office", date: "2022-02-03T00:00:00.000Z" });
});

test("any depth of nesting is read", async () => {
  const { text } = await read(page(`${"<div><table><tr><td><b>".repeat(40_000)}Deep<script>no</script><p>down`));
  expect(text).toBe(blocks("Deep", "down"));
});

test("a page that a script fills in says so", async () => {
  expect(await refusal(page('<div id="app"></div><script src="app.js"></script>'))).toMatch(/no text.*script/);
});
