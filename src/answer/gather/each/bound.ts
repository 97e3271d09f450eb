import type { Bound } from "../../../api/plan.ts";
import { figureTest } from "../../../tables/filters.ts";
import { fold } from "../../../text/fold.ts";
import type { Surveyed } from "../evidence.ts";
import { isMoney, quoteFigures } from "./figures.ts";
import { sliceOf } from "./lines.ts";
import type { Member } from "./series.ts";
import { gapsIn, sharedLabel } from "./totals.ts";

export interface Bounded {
  members: Member[];
  listing: Surveyed;
}

/** The documents whose figure keeps to a bound, and their list. Null if most have no figure of its kind. */
export function withinBound(
  { said, unit, tests }: Bound,
  topic: string[],
  members: Member[],
  named: Member[],
): Bounded | null {
  const isWord = unit !== null && unit !== "money" && /^\p{Ll}/u.test(unit);
  const quoted = quoteFigures(isWord ? [...topic, unit] : topic, members, named).filter(({ figure }) =>
    unit === "money" ? isMoney(figure) : unit === null || fold(figure.unit ?? "") === fold(unit),
  );
  if (2 * quoted.length < Math.min(named.length, members.length)) return null;
  const limits = tests.map(figureTest);
  const kept = quoted.filter(({ figure }) => limits.every((passes) => passes(figure)));
  // If none is within it, all the figures are the evidence of that.
  const lines = (kept.length > 0 ? kept : quoted)
    .toReversed()
    .map(({ passage, sentence }) => sliceOf(passage, sentence));
  return {
    members: kept.map(({ member }) => member),
    listing: {
      passages: lines,
      lines,
      statement: `In ${kept.length} of ${quoted.length} documents, ${sharedLabel(quoted) ?? "the figure"} is ${said}.`,
      gaps: gapsIn(members, quoted),
    },
  };
}
