import { fold } from "../text/fold.ts";
import type { Column } from "./columns.ts";
import { readDay } from "./days.ts";
import { add, compare, type Decimal, whole } from "./decimal.ts";
import { readFigure } from "./figures.ts";

const TOTAL = [
  "(?:grand |sub[ -]?|sous[ -]|running |overall )?tota(?:ls?|le|al|ux|les)(?: general)?",
  "sum|summe|zwischensumme|gesamt(?:summe|betrag|ergebnis)?|insgesamt|somme|suma|summa|soma",
  "razem|celkem|yhteensa|toplam|i alt|итого|всего|合计|合計|总计|總計|小计|小計|합계",
].join("|");
const IS_LABEL = new RegExp(`^(?:${TOTAL}|average|mean|durchschnitt|moyenne|promedio) ?:?$`);
const HAS_LABEL = new RegExp(`^(?:${TOTAL})[ :(]|[ -](?:${TOTAL}):?$`);
/** Two rows that happen to be equal, or three that add up, show nothing. */
const FEWEST_SUMMED = { labelled: 1, bare: 2, otherwise: 4 };

/** The places of the rows that sum up others. A shop called "Total" has a date or other details, and isn't one. */
export function findTotals(rows: () => Iterable<string[]>, columns: Column[]): Set<number> {
  const labelling = columns.filter(({ kind }) => kind !== "figure");
  const figures = columns.filter(({ kind }) => kind === "figure");
  const totals = new Set<number>();
  /** Rows that are totals if the sums agree, with how many rows it takes to show that. */
  const suspects = new Map<number, number>();
  let [place, lastIsSparse] = [-1, false];
  for (const cells of rows()) {
    place++;
    const filled = labelling.filter(({ at }) => cells[at]);
    const isSparse = filled.length <= Math.max(1, labelling.length / 2);
    lastIsSparse = isSparse && labelling.length > 0;
    if (!isSparse && filled.length > 2) continue;
    // In a table of figures alone, the label stands in one of their columns.
    const labels = (labelling.length > 0 && filled.length > 0 ? filled : columns).map(({ at }) =>
      fold(cells[at] ?? ""),
    );
    const isExact = labels.some((label) => IS_LABEL.test(label));
    if (isExact || labels.some((label) => HAS_LABEL.test(label))) {
      const isDated = filled.some(({ at, kind }) => kind === "date" && readDay(cells[at] ?? "", "dayFirst"));
      const lacksDetails = filled.length < labelling.length && isSparse;
      if (!isDated && (lacksDetails || (isExact && isSparse))) totals.add(place);
      else suspects.set(place, isDated ? FEWEST_SUMMED.bare : FEWEST_SUMMED.labelled);
    } else if (filled.length === 0 && labelling.length > 0) suspects.set(place, FEWEST_SUMMED.bare);
  }
  // The last row may be a total in any language.
  if (lastIsSparse && !totals.has(place) && !suspects.has(place)) suspects.set(place, FEWEST_SUMMED.otherwise);
  if (suspects.size > 0) confirm(rows(), figures, suspects, totals);
  return totals;
}

/** Adds the suspects that hold the sum of all the rows above them, or of those since the last total. */
function confirm(
  rows: Iterable<string[]>,
  columns: Column[],
  suspects: Map<number, number>,
  totals: Set<number>,
): void {
  const fresh = (): { rows: number; sums: Decimal[] } => ({ rows: 0, sums: columns.map(() => whole(0)) });
  const all = fresh();
  let [part, place] = [fresh(), -1];
  for (const cells of rows) {
    const figures = columns.map(({ at, mark }) => readFigure(cells[at] ?? "", mark));
    const fewest = suspects.get(++place);
    const agrees = ({ rows, sums }: typeof all): boolean =>
      rows >= (fewest ?? 0) &&
      figures.some((figure, at) => figure && figure.units !== 0n && compare(figure, sums[at] ?? whole(0)) === 0);
    if (fewest && (agrees(all) || agrees(part))) totals.add(place);
    if (totals.has(place)) part = fresh();
    else
      for (const tally of [all, part]) {
        tally.rows++;
        tally.sums = tally.sums.map((sum, at) => (figures[at] ? add(sum, figures[at]) : sum));
      }
  }
}
