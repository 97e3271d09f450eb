import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Computed } from "../../api/table.ts";
import { BYTE_ORDER_MARK, csvLine } from "../../tables/csv.ts";
import { documentUrl } from "../api.ts";
import { count } from "../lib/format.ts";
import { messageOf, send } from "../lib/http.ts";
import { Button } from "../ui/button.tsx";
import { Notice } from "../ui/notice.tsx";
import { GroupTable, RowTable } from "./computed-tables.tsx";

/** Long enough for the browser to have begun the download. */
const URL_LIFE_MS = 60_000;

/** How a figure was worked out. It needs only `computed`, so it also shows a total over many documents. */
export function ComputedView({ computed, documentId }: { computed: Computed; documentId: string }): VNode {
  const { operation, result, rows, input, groups, query } = computed;
  const [problem, setProblem] = useState<string | null>(null);
  const isPart = input !== undefined && input.rows.length < rows;

  async function saveRows(): Promise<void> {
    setProblem(null);
    try {
      if (query && isPart) save("rows.csv", await (await send("POST", documentUrl(documentId, "/rows"), query)).blob());
      else if (input) save("rows.csv", csvOf([input.columns, ...input.rows]));
    } catch (error) {
      setProblem(messageOf(error));
    }
  }

  return (
    <div class="scroller computed">
      <h3 dir="auto">{operation}</h3>
      {!groups && (
        <p class="result" dir="auto">
          {result}
        </p>
      )}
      {groups && (
        <section>
          <div class="row">
            <p class="hint spacer">
              {groups.rows.length < groups.count && `The first ${groups.rows.length} of `}
              {count(groups.count, "group")}
            </p>
            <Button
              icon="download"
              onClick={() =>
                save("result.csv", csvOf([groups.columns, ...groups.rows.map(({ label, value }) => [label, value])]))
              }
            >
              Result as CSV
            </Button>
          </div>
          <GroupTable groups={groups} />
        </section>
      )}
      <section>
        <div class="row">
          <p class="hint spacer">
            {count(rows, "row")} went in.{isPart && ` ${input.rows.length} are shown.`}
          </p>
          {input && rows > 0 && (
            <Button icon="download" onClick={saveRows}>
              Rows as CSV
            </Button>
          )}
        </div>
        {problem && <Notice tone="error" text={problem} />}
        {input && input.rows.length > 0 && <RowTable input={input} used={query?.column} />}
      </section>
    </div>
  );
}

const csvOf = (rows: string[][]): Blob => new Blob([BYTE_ORDER_MARK, ...rows.map(csvLine)], { type: "text/csv" });

function save(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), URL_LIFE_MS);
}
