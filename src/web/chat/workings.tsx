import type { VNode } from "preact";
import { count } from "../lib/format.ts";
import { type ChatTurn, isRunning } from "../state/turn.ts";

const VERBS = { search: "Searched for", read: "Read", summarise: "Summarised" };

/** The research steps and the model's reasoning, folded away. */
export function Workings({ turn }: { turn: ChatTurn }): VNode {
  const { steps, reasoning } = turn;
  return (
    <>
      {steps.length > 0 && (
        <details class="workings" open={isRunning(turn) && !turn.answer}>
          <summary>{count(steps.length, "step")} of reading</summary>
          <ol>
            {steps.map(({ action, detail, passages }, index) => (
              <li key={index}>
                {VERBS[action]} <bdi>{detail}</bdi> · {count(passages, "passage")}
              </li>
            ))}
          </ol>
        </details>
      )}
      {reasoning && (
        <details class="workings">
          <summary>Reasoning</summary>
          <p class="verbatim">{reasoning.trim()}</p>
        </details>
      )}
    </>
  );
}
