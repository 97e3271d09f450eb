import {
  attribute,
  child,
  children,
  integerAttribute,
  isTrue,
  textOf,
  type XmlElement,
} from "../container/xml-element.ts";
import { listItem, paragraph } from "../flow/contents.ts";
import { numeral, superscript } from "../flow/numerals.ts";
import { type Cell, wholeTable } from "../flow/table.ts";
import type { Content } from "../sections.ts";
import { linearMath } from "./math.ts";

const BULLET_KINDS = ["buNone", "buChar", "buBlip", "buAutoNum"];
const NUMBER_SYSTEMS = Object.entries({ alphaLc: "a", alphaUc: "A", romanLc: "i", romanUc: "I", circleNum: "①" });

/** The paragraphs of a DrawingML text body. `listStyles` are those it inherits bullets from, nearest first. */
export function drawingText(body: XmlElement | undefined, listStyles: (XmlElement | undefined)[] = []): Content[] {
  const styles = [child(body, "lstStyle"), ...listStyles];
  const counts: number[] = [];
  return children(body, "p").flatMap((element) => {
    const text = children(element).map(runText).join("");
    if (!text.trim()) return [];
    const own = child(element, "pPr");
    const depth = Math.min(Math.max(integerAttribute(own, "lvl") ?? 0, 0), 8);
    const bullet = [own, ...styles.map((style) => child(style, `lvl${depth + 1}pPr`))]
      .flatMap((settings) => children(settings))
      .find(({ name }) => BULLET_KINDS.includes(name));
    const count = bullet?.name === "buAutoNum" ? (counts[depth] ?? 0) + 1 : 0;
    counts.length = depth;
    counts[depth] = count;
    if (!bullet || bullet.name === "buNone") return paragraph(text);
    return listItem(depth, count > 0 ? autoNumber(bullet, count) : "-", text);
  });
}

export function drawingTable(table: XmlElement): Content[] {
  const isCovered = (cell: XmlElement): boolean =>
    isTrue(attribute(cell, "hMerge")) || isTrue(attribute(cell, "vMerge"));
  const toCell = (cell: XmlElement): Cell => ({
    contents: drawingText(child(cell, "txBody")),
    columnSpan: integerAttribute(cell, "gridSpan"),
    rowSpan: integerAttribute(cell, "rowSpan"),
  });
  const rows = children(table, "tr").map((row) => children(row, "tc").filter((cell) => !isCovered(cell)));
  return wholeTable(rows.map((cells) => cells.map(toCell)));
}

function runText(run: XmlElement): string {
  if (run.name === "br") return "\n";
  if (run.name === "m") return children(run).map(linearMath).join("");
  const text = textOf(child(run, "t"));
  return (integerAttribute(child(run, "rPr"), "baseline") ?? 0) > 0 ? superscript(text) : text;
}

/** A scheme's name is its numerals and then its punctuation, as in `romanLcParenBoth`. */
function autoNumber(bullet: XmlElement, count: number): string {
  const scheme = attribute(bullet, "type") ?? "";
  const [, system] = NUMBER_SYSTEMS.find(([prefix]) => scheme.startsWith(prefix)) ?? [];
  const number = numeral((integerAttribute(bullet, "startAt") ?? 1) + count - 1, system);
  if (scheme.endsWith("ParenBoth")) return `(${number})`;
  if (scheme.endsWith("ParenR")) return `${number})`;
  return scheme.endsWith("Plain") ? number : `${number}.`;
}
