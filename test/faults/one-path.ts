import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import type { Trial } from "./trial.ts";

const AT_ONCE = 5;

/** The model: a path holds nothing or one document, an upload keeps its id, and a deletion needs that id. */
type State = { id: string; sha256: string } | undefined;

interface Operation {
  began: number;
  ended: number;
  /** The state after it, or false if its reply is impossible in this state. */
  apply(state: State): State | false;
}

/** Races uploads and deletions of one path. The replies and the outcome must fit some order that respects time. */
export async function onePath(trial: Trial, rounds: number): Promise<string> {
  let state: State;
  let clock = 0;
  const ids = new Set<string>();
  for (let round = 0; round < rounds; round++) {
    const versions = [await trial.newVersion(3), await trial.newVersion(3)];
    const [known, oldIds] = [state, new Set(ids)];

    async function upload(): Promise<Operation["apply"]> {
      const version = versions[trial.random(2)];
      const { id, sha256 } = await trial.upload("contested", version);
      assert.equal(sha256, version.sha256);
      ids.add(id);
      return (before) => (before ? before.id === id : !oldIds.has(id)) && { id, sha256 };
    }
    async function remove(): Promise<Operation["apply"]> {
      const response = await trial.send("DELETE", `/api/documents/${known.id}`);
      await response.body?.cancel();
      assert([204, 404].includes(response.status), `A deletion got ${response.status}`);
      return (before) =>
        before?.id === known.id ? response.status === 204 && undefined : response.status === 404 && before;
    }

    const operations = await Promise.all(
      Array.from({ length: AT_ONCE }, async () => {
        await sleep(trial.random(25));
        const began = clock++;
        const apply = await (known && trial.random(3) === 0 ? remove() : upload());
        return { began, ended: clock++, apply };
      }),
    );
    const [outcome, ...twins] = await trial.documents();
    assert.equal(twins.length, 0);
    assert(canEndIn(state, operations, outcome), `Round ${round} ended as no order of its requests could`);
    state = outcome;
  }
  if (!state) await trial.upload("contested", await trial.newVersion(3));
  return `${rounds * AT_ONCE} requests, ${AT_ONCE} at a time, over ${ids.size} lives of one path`;
}

function canEndIn(state: State, operations: Operation[], outcome: State): boolean {
  if (operations.length === 0) return state?.id === outcome?.id && state?.sha256 === outcome?.sha256;
  return operations.some((next) => {
    const after = operations.every(({ ended }) => ended > next.began) && next.apply(state);
    return (
      after !== false &&
      canEndIn(
        after,
        operations.filter((other) => other !== next),
        outcome,
      )
    );
  });
}
