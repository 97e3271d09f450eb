import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { isFigure } from "../../extract/flow/first-rows.ts";
import { cellSpans } from "../../text/cells.ts";
import { overlaps, type Span } from "../../text/cuts.ts";
import { count } from "../lib/format.ts";
import { Formatted, Marked, type Marking } from "./marked.tsx";
import type { Table } from "./structure.ts";

/** A longer table has rows of one height, and only those near the view are in the page. */
const MOST_AT_ONCE = 200;
const ROW_PX = 32;
/** Rows are put in the page this many at a time, two such lots on each side of the view's top. */
const LOT = 40;
const WIDTH_CH = { least: 6, most: 44, padding: 3 };

/** A table with its header fixed and the quoted rows marked. */
export function Grid({ of, table }: { of: Marking; table: Table }): VNode {
  const header = table.hasHeader ? table.lines[0] : undefined;
  const rows = useMemo(() => table.lines.slice(header ? 1 : 0), [table]);
  const cited = useMemo(() => rows.findIndex((row) => overlaps(row, of.quote)), [rows, of.quote.start]);
  const [lot, setLot] = useState(Math.max(0, Math.floor(cited / LOT)));
  const isLong = rows.length > MOST_AT_ONCE;
  const [from, to] = isLong ? [Math.max(0, (lot - 1) * LOT), Math.min(rows.length, (lot + 3) * LOT)] : [0, rows.length];
  const cells = (line: Span): Span[] => cellSpans(of.text, line, of.isMarkdown);
  const columns = useMemo(
    () => columnsOf(of.text, sampleOf(table.lines, cited + Number(table.hasHeader)).map(cells)),
    [table],
  );

  function row(line: Span, index: number, Cell: "th" | "td"): VNode {
    const own = cells(line);
    return (
      <tr key={line.start} aria-rowindex={index} class={overlaps(line, of.quote) ? "cited" : undefined}>
        {Array.from({ length: Math.max(columns.length, own.length) }, (_, at) => {
          const span = own[at] ?? { start: line.end, end: line.end };
          const text = of.text.slice(span.start, span.end);
          const Tag = text.trim() ? Cell : "td";
          return (
            <Tag key={at} class={columns[at]?.holdsFigures ? "right" : undefined} title={isLong ? text : undefined}>
              {of.isMarkdown ? <Formatted of={of} span={span} inline /> : <Marked of={of} span={span} />}
            </Tag>
          );
        })}
      </tr>
    );
  }
  // biome-ignore lint/a11y/noAriaHiddenOnFocusable: a row takes no focus
  const gap = (rows: number) => rows > 0 && <tr aria-hidden="true" style={{ height: `${rows * ROW_PX}px` }} />;
  const fixed = { width: `${columns.reduce((sum, { width }) => sum + width, 0)}ch`, "--row": `${ROW_PX}px` };

  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset is for controls
    <div
      class={isLong ? "grid long" : "grid"}
      role="group"
      aria-label={`Table of ${count(rows.length, "row")}`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
      tabIndex={0}
      onScroll={({ currentTarget }) => isLong && setLot(Math.floor(currentTarget.scrollTop / ROW_PX / LOT))}
    >
      <table dir="auto" aria-rowcount={table.lines.length} style={isLong ? fixed : undefined}>
        {isLong && (
          <colgroup>
            {columns.map(({ width }, at) => (
              <col key={at} style={{ width: `${width}ch` }} />
            ))}
          </colgroup>
        )}
        {header && <thead>{row(header, 1, "th")}</thead>}
        <tbody>
          {gap(from)}
          {rows.slice(from, to).map((line, at) => row(line, from + at + (header ? 2 : 1), "td"))}
          {gap(rows.length - to)}
        </tbody>
      </table>
    </div>
  );
}

function sampleOf(lines: Span[], cited: number): Span[] {
  const every = Math.ceil(lines.length / MOST_AT_ONCE);
  return lines.filter((_, at) => at % every === 0 || at === cited || at === lines.length - 1);
}

/** Widths are in characters. They are settled once, or the columns would jump as rows come and go. */
function columnsOf(text: string, rows: Span[][]): { width: number; holdsFigures: boolean }[] {
  return Array.from({ length: Math.max(...rows.map(({ length }) => length)) }, (_, at) => {
    const filled = rows.flatMap(({ [at]: cell }) => (cell && text.slice(cell.start, cell.end)) || []);
    const longest = Math.max(WIDTH_CH.least, ...filled.map(({ length }) => length));
    return {
      width: Math.min(WIDTH_CH.most, longest) + WIDTH_CH.padding,
      holdsFigures: 2 * filled.filter(isFigure).length >= filled.length,
    };
  });
}
