import { readUpTo, type TableHolder } from "../../../store/finding/tables.ts";
import { findGrids, type Grid } from "../../../tables/grids.ts";
import { LIMITS, Table } from "../../../tables/table.ts";
import type { Asking } from "../../asking.ts";
import { usualOrderIn } from "../../calendar.ts";

/** A shorter table in a text is better read by the model, with the words around it. */
const FEWEST_ROWS = { sheet: 2, text: 12 };
const MOST_TABLES = 60;
/** Of a document past the limit, this much is read, to tell whether a question is meant for it. */
const GLIMPSE = 200_000;

/** The plan has read the table, and the same question's gathering needn't do so again. */
const planned = new WeakMap<Asking, { documentId: string; table: Table }>();

export const rememberTable = (asking: Asking, documentId: string, table: Table): void =>
  void planned.set(asking, { documentId, table });

export async function readGrids(
  db: D1Database,
  { revision, characters }: Pick<TableHolder, "revision" | "characters">,
): Promise<Grid[]> {
  return findGrids(await readUpTo(db, revision, characters > LIMITS.characters ? GLIMPSE : Number.POSITIVE_INFINITY));
}

/** A document's tables that are long enough to compute from. One past the limit keeps only its first rows. */
export async function openTables({ services, timeZone }: Asking, document: TableHolder): Promise<Table[]> {
  const grids = await readGrids(services.db, document);
  return grids
    .filter(({ lines }) => lines >= FEWEST_ROWS[document.isSheet ? "sheet" : "text"])
    .slice(0, MOST_TABLES)
    .map(
      (grid) =>
        new Table(grid.lines > LIMITS.rows ? { ...grid, runs: grid.runs.slice(0, 3) } : grid, usualOrderIn(timeZone)),
    );
}

export function plannedTable(asking: Asking, documentId: string, index: number): Table | undefined {
  const known = planned.get(asking);
  return known?.documentId === documentId && known.table.grid.index === index ? known.table : undefined;
}

/** Why a table can't be computed from, if it can't. */
export function whyTooLarge(path: string, characters: number, { lines }: Grid): string | null {
  if (characters <= LIMITS.characters && lines <= LIMITS.rows) return null;
  const limit = `${LIMITS.rows.toLocaleString("en")} rows and ${LIMITS.characters / 1e6} million characters`;
  return `${path} is too large to compute from: the limit is ${limit}. A figure from part of it would mislead, so none is given. Split the file, by year for instance, and ask again.`;
}

/** As in "orders.xlsx (“March”)". A sheet's name is left out where it says nothing. */
export function nameOf(path: string, { grid: { heading, caption, index } }: Table): string {
  const isDull =
    /^(?:sheet|tabelle|feuille?|hoja) ?1$/i.test(heading) ||
    (index === 0 && path.toLowerCase().includes(heading.toLowerCase()));
  const title =
    (index > 0 && caption.length <= 60 && [heading, caption].filter(Boolean).join(", ")) || (isDull ? "" : heading);
  if (title) return `${path} (“${title}”)`;
  return index > 0 ? `${path} (table ${index + 1})` : path;
}
