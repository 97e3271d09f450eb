import type { Plan } from "../../../api/plan.ts";
import type { Asking } from "../../asking.ts";
import { spellDate } from "../../calendar.ts";
import { joinNeighbours, type SourcePassage } from "../../passages/index.ts";
import { frameOf, totalTokens } from "../../prompt/window.ts";
import { listNames } from "../../scope.ts";
import { PREFACE_TOKENS, type Surveyed } from "../evidence.ts";
import { quoteFigures } from "./figures.ts";
import { type Line, rankLines, sliceOf, slicesWithin } from "./lines.ts";
import type { Member } from "./series.ts";

/** Up to so many documents are sides of a comparison, and share the whole window. */
export const SIDES = 6;
/** In tokens. With less than the least for each, the documents are read in stages. */
const EACH = { least: 60, most: 250 };
/** Joining slices adds a little, and that must not tip the whole into stages. */
const FILLED = 0.9;
const ROOM_WITHOUT_MODEL = 4000;
/** How many passages a document may give, and how many of its sentences are quoted when there is no model. */
const SHOWN = { side: { slices: 8, lines: 3 }, chosen: { slices: 4, lines: 4 }, other: { slices: 1, lines: 1 } };
export const MOST_NAMED = 50;

/** Each document's best lines, the oldest document's first. Null if dates are to decide, and too few have one. */
export async function surveyLines(
  asking: Asking,
  plan: Plan,
  members: Member[],
  named: Member[],
): Promise<Surveyed | null> {
  const { wants, topic } = plan;
  if (wants !== "latest" && wants !== "earliest") {
    const ranked = rankLines(topic, members.toReversed());
    const shown = wants === "compare" && members.length <= SIDES ? SHOWN.side : SHOWN.other;
    const lines = ranked.flatMap((own) => quotable(own, shown.lines));
    return { passages: await sharingWindow(asking, ranked, shown), statement: "", gaps: [], lines };
  }

  const chosen = members.find((member) => named.includes(member) && member.entry.date);
  const undated = named.filter(({ entry }) => !entry.date).map(({ entry }) => entry);
  if (!chosen || named.length - undated.length < 2) return null;
  const [own = [], ...others] = rankLines(topic, [chosen, ...members.filter((member) => member !== chosen)]);
  const first = slicesWithin(own, roomOf(asking) / 3, asking.request.k === undefined ? SHOWN.chosen.slices : 1);
  const [due] = quoteFigures(topic, [chosen], [chosen]);
  return {
    passages: [
      ...(await joinNeighbours(asking.services.db, first)),
      ...(await sharingWindow(asking, others, SHOWN.other)),
    ],
    statement: `By its date, the ${wants} of them is ${chosen.entry.path}, of ${spellDate(first[0]?.date ?? "")}.`,
    gaps: undated.length > 0 ? [`These have no date, and so weren't compared: ${listNames(undated, MOST_NAMED)}.`] : [],
    lines: [...(due ? [sliceOf(due.passage, due.sentence)] : []), ...quotable(own, SHOWN.chosen.lines)],
  };
}

const quotable = (lines: Line[], count: number): SourcePassage[] =>
  lines.slice(0, count).map(({ passage, sentence }) => sliceOf(passage, sentence));

const roomOf = (asking: Asking): number =>
  (asking.model ? frameOf(asking, asking.model).room : ROOM_WITHOUT_MODEL) - PREFACE_TOKENS;

function sharingWindow(asking: Asking, ranked: Line[][], shown: typeof SHOWN.side): Promise<SourcePassage[]> {
  const slices = asking.request.k === undefined ? shown.slices : 1;
  const captions = ranked.reduce((sum, [line]) => sum + (line ? totalTokens([{ ...line.passage, text: "" }]) : 0), 0);
  const share = (roomOf(asking) * FILLED - captions * slices) / ranked.length;
  const tokens = Math.max(EACH.least, shown === SHOWN.side ? share : Math.min(share, EACH.most));
  return joinNeighbours(
    asking.services.db,
    ranked.flatMap((lines) => slicesWithin(lines, tokens, slices)),
  );
}
