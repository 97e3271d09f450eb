import type { Bound } from "../../../api/plan.ts";
import { meets } from "../../../tables/filters.ts";
import { fold } from "../../../text/fold.ts";
import { listNames } from "../../scope.ts";
import type { Surveyed } from "../evidence.ts";
import { isMoney, quoteFigures } from "./figures.ts";
import { sliceOf } from "./lines.ts";
import type { Member } from "./series.ts";
import { MOST_NAMED } from "./survey.ts";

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
  const kept = quoted.filter(({ figure }) => tests.every((test) => meets(figure, test)));
  const [label, ...otherLabels] = new Set(quoted.map((each) => each.label));
  const what = label && otherLabels.length === 0 ? `“${label}”` : "the figure";
  const silent = members.filter((member) => !quoted.some((each) => each.member === member)).map(({ entry }) => entry);
  // If none is within it, all the figures are the evidence of that.
  const lines = (kept.length > 0 ? kept : quoted)
    .toReversed()
    .map(({ passage, sentence }) => sliceOf(passage, sentence));
  return {
    members: kept.map(({ member }) => member),
    listing: {
      passages: lines,
      lines,
      statement: `In ${kept.length} of ${quoted.length} documents, ${what} is ${said}.`,
      gaps: silent.length > 0 ? [`No such figure was found in ${listNames(silent, MOST_NAMED)}.`] : [],
    },
  };
}
