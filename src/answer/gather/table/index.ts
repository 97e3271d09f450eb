import type { Plan } from "../../../api/plan.ts";
import type { Computed } from "../../../api/table.ts";
import { chunksWithin } from "../../../store/finding/stretches.ts";
import { compute, measureOf } from "../../../tables/compute.ts";
import { plain } from "../../../tables/decimal.ts";
import { capitalised, describeGrouping, describeMeasure } from "../../../tables/describe.ts";
import { LIMITS } from "../../../tables/table.ts";
import { characterStart } from "../../../text/cuts.ts";
import type { Asking } from "../../asking.ts";
import { readDescribed, type SourcePassage } from "../../passages/index.ts";
import { entriesIn } from "../../scope.ts";
import { type Evidence, lack, NOTHING } from "../evidence.ts";
import { nameOf, plannedTable, whyTooLarge } from "./open.ts";
import {
  figureOf,
  hasSeveralUnits,
  labelOf,
  omissions,
  operationInWords,
  resultInWords,
  type Worked,
} from "./words.ts";

/** A source is kept with its conversation, so it carries only so much of the table. */
const KEPT = { groups: 200, inputCharacters: 30_000, header: 2000, label: 200 };
const GONE = "The table was changed or deleted while it was being read. Ask again.";

/** Computes over every row of the plan's table, and cites its header. */
export async function gatherTable(asking: Asking, { table: query, scope }: Plan): Promise<Evidence> {
  const [document] = await entriesIn(asking, scope, 1);
  const table = query && plannedTable(asking, query.documentId, query.table);
  if (!document || !query || !table) return lack(GONE);
  const refusal = whyTooLarge(document.path, document.characters, table.grid);
  if (refusal) return lack(refusal);
  const outcome = compute(table, query);
  if (!outcome)
    return lack(
      `That makes more than ${LIMITS.groups.toLocaleString("en")} groups, which is the limit. Ask about fewer rows.`,
    );

  const worked = { name: nameOf(document.path, table), table, query, outcome };
  const header = await headerOf(asking, document.revision, worked);
  if (!header) return lack(GONE);
  const { result, text } = resultInWords(worked);
  const doubts = doubtsOf(worked);
  const remarks = [...doubts, ...omissions(worked)].join(" ");
  return {
    ...NOTHING,
    kind: "facts",
    strength: "strong",
    passages: [{ ...header, computed: computedOf(worked, result) }],
    lines: [
      { text, passage: 0, ...(doubts.length > 0 && { doubt: doubts.join(" ") }) },
      ...(remarks ? [{ text: remarks }] : []),
    ],
  };
}

function doubtsOf({ query, outcome }: Worked): string[] {
  const words = query.unused.map((word) => `“${word}”`).join(", ");
  return [
    ...(words ? [`I couldn't use ${words}, so this may not be what you asked.`] : []),
    ...query.doubts,
    ...(hasSeveralUnits(outcome) ? [`${query.column} mixes units, which weren't converted.`] : []),
  ];
}

async function headerOf(asking: Asking, revision: number, { table }: Worked): Promise<SourcePassage | undefined> {
  const { start, page, text: line } = table.grid.opening;
  const text = line.slice(0, characterStart(line, KEPT.header));
  const end = start + text.length;
  const chunks = await chunksWithin(asking.services.db, revision, { start, end });
  const [passage] = await readDescribed(asking, chunks.slice(0, 1));
  return passage && { ...passage, page, start, end, text };
}

function computedOf(worked: Worked, result: string): Computed {
  const { table, query, outcome } = worked;
  let room = KEPT.inputCharacters;
  const rows = (
    query.top && !query.groupBy ? outcome.leaders.slice(0, query.top.count).map(({ cells }) => cells) : outcome.first
  )
    .map((cells) => table.columns.map(({ at }) => cells[at] ?? ""))
    .filter((cells) => {
      room -= cells.join().length;
      return room >= 0;
    });
  return {
    operation: operationInWords(worked),
    result,
    rows: outcome.tally.rows,
    input: { columns: table.columns.map(({ name }) => name), rows },
    groups: groupsOf(worked),
    query,
  };
}

function groupsOf(worked: Worked): Computed["groups"] {
  const { query, outcome } = worked;
  if (outcome.groups.length === 0) return undefined;
  const isDistinct = query.operation === "distinct";
  const by = query.groupBy && !isDistinct ? describeGrouping(query.groupBy) : (query.column ?? "");
  return {
    columns: [capitalised(by), capitalised(describeMeasure(isDistinct ? { ...query, operation: "count" } : query))],
    count: outcome.groups.length,
    rows: outcome.groups.slice(0, KEPT.groups).map((group) => {
      const figure = group.tally.get(measureOf(query));
      const label = labelOf(query, group);
      return {
        label: label.slice(0, characterStart(label, KEPT.label)),
        result: figureOf(worked, group.tally),
        value: figure ? plain(figure) : "",
        rows: group.tally.rows,
      };
    }),
  };
}
