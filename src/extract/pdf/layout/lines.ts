import { commonest, type Extent, extentOf, groupWhile, least, most, widthOf } from "../geometry.ts";
import type { Piece, Run } from "./frames.ts";
import { spell } from "./spelling.ts";

/** A stretch of a line with clear space on both sides. */
export interface Cell extends Extent {
  text: string;
}

export interface Line extends Extent {
  /** The cells, with a space between them. */
  text: string;
  cells: Cell[];
  pieces: Piece[];
  y: number;
  size: number;
  /** Set when one font sets all of its letters. */
  font: string | undefined;
}

const BULLET = /^[•◦▪▫■□●○‣⁃∙·►▶➢✓*–-]/;
const ENUMERATOR = /^(?:\(?(?:\d{1,3}|[a-z]|[ivx]{2,5})\)|(?:\d{1,2}|[a-z]|[ivx]{2,5})\.|\[\d{1,3}\])/;
export const LIST_ITEM = new RegExp(`^[•◦▪■●○‣]|(?:${BULLET.source}|${ENUMERATOR.source}) `);
const MARKER = new RegExp(`(?:${BULLET.source}|${ENUMERATOR.source})$`);
const CURRENCY = /^[A-Z]{0,2}\p{Sc}$/u;

/** Pieces that share a baseline, from the top down and from left to right. */
export function rowsOf(pieces: Piece[]): Piece[][] {
  const downwards = pieces.toSorted((a, b) => a.y - b.y);
  const rows = groupWhile(downwards, (piece, last, [first = last]) => {
    const em = Math.min(Math.max(piece.size, first.size), 1.5 * Math.min(piece.size, first.size));
    return piece.y - first.y < 0.45 * em;
  });
  return rows.map((row) => row.sort((a, b) => a.left - b.left));
}

/** Cuts rows wherever everything above was drawn before everything below. */
export function drawnTogether<T>(rows: T[], piecesOf: (row: T) => Piece[]): T[][] {
  const earliestBelow: number[] = [];
  for (let index = rows.length - 1; index >= 0; index--) {
    const earliest = least(piecesOf(rows[index] as T), ({ order }) => order);
    earliestBelow[index] = Math.min(earliest, earliestBelow[index + 1] ?? earliest);
  }
  let latest = -1;
  let index = 0;
  return groupWhile(rows, (_, above) => {
    latest = Math.max(
      latest,
      most(piecesOf(above), ({ order }) => order),
    );
    return latest > (earliestBelow[++index] ?? 0);
  });
}

export function lineOf(pieces: Piece[], mirrored: boolean): Line {
  const runs = withoutOverprint(pieces.flatMap((piece) => piece.runs).sort((a, b) => a.left - b.left));
  let reach = runs[0]?.right ?? 0;
  const groups = groupWhile(runs, (run, last) => {
    const near = run.left - reach < cellGapEms(last, run) * Math.max(run.size, last.size);
    reach = Math.max(reach, run.right);
    return near;
  });
  const spelt = groups.map((group) => ({ ...extentOf(group), text: spell(group, mirrored) }));
  const cells = joinAffixes(spelt.filter(({ text }) => !/^[. ]*$/.test(text)));
  const size = commonest(runs, (run) => run.size) ?? 0;
  const fonts = new Set(runs.filter(({ text }) => /\p{L}/u.test(text)).map(({ font }) => font));
  return {
    ...extentOf(runs),
    text: cells.map(({ text }) => text).join(" "),
    cells,
    pieces,
    y: runs.find((run) => run.size === size)?.y ?? 0,
    size,
    font: fonts.size === 1 ? [...fonts][0] : undefined,
  };
}

/** Numbers in a tight table stand closer together than words in a loose line. */
function cellGapEms(last: Run, run: Run): number {
  if (!/[\d)%—] ?$/.test(last.text)) return 0.9;
  if (last.text.length > 1 && /^\p{Sc} ?$/u.test(run.text)) return 0.4;
  return /^[-−(\p{Sc}]?\d/u.test(run.text) ? 0.55 : 0.9;
}

/** Bold type and shadows are often faked by drawing the same text twice. */
function withoutOverprint(runs: Run[]): Run[] {
  return runs.filter((run, index) => {
    const last = runs[index - 1];
    const twice = last?.text.trim() === run.text.trim();
    return !(twice && run.left - last.left < Math.min(run.size / 5, widthOf(run) / 3));
  });
}

/** A list's marker, a currency sign or a percent sign stands apart from what it belongs to, but is no cell. */
function joinAffixes(cells: Cell[]): Cell[] {
  const joined: Cell[] = [];
  for (const cell of cells) {
    const last = joined.at(-1);
    const marked = last === cells[0] && MARKER.test(last?.text ?? "") && /\p{L}/u.test(cell.text);
    const priced = CURRENCY.test(last?.text ?? "") && /^[-−–—(\d.]/.test(cell.text);
    const closed = /^[)%]+$/.test(cell.text) && /[\d)—–]$/.test(last?.text ?? "");
    if (last && (marked || priced || closed)) {
      joined[joined.length - 1] = { ...extentOf([last, cell]), text: last.text + (marked ? " " : "") + cell.text };
    } else joined.push(cell);
  }
  return joined;
}
