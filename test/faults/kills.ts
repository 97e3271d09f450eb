import assert, { AssertionError } from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { EMBEDDERS, type Trial } from "./trial.ts";

const CLIENTS = 3;
const PATHS_EACH = 4;
const CHECK_EVERY = 20;

/** What a path may hold: one thing after an acknowledged request, and two after one that a kill cut off. */
interface Expectation {
  id?: string;
  possible: (string | undefined)[];
}

/** SIGKILLs the server at random moments of uploading, indexing, replacing, deleting and switching the model. */
export async function kills(trial: Trial, count: number): Promise<string> {
  const paths = new Map<string, Expectation>(
    Array.from({ length: CLIENTS * PATHS_EACH }, (_, n) => [`file-${n}`, { possible: [undefined] }]),
  );
  const tally = { uploads: 0, deletions: 0, switches: 0, cutOff: 0, resumed: 0 };
  let isKilled = false;
  trial.ollama.intercept = async ({ path }) => void (path === "/api/embed" && (await sleep(20)));

  async function act(path: string) {
    const expected = paths.get(path);
    const choice = trial.random(10);
    if (choice === 0) {
      await trial.call("PATCH", "/api/collections/default", { embeddingModel: EMBEDDERS[trial.random(2)].name });
      tally.switches++;
    } else if (choice < 3 && expected.id) {
      expected.possible.push(undefined);
      await trial.call("DELETE", `/api/documents/${expected.id}`);
      paths.set(path, { possible: [undefined] });
      tally.deletions++;
    } else {
      const version = await trial.newVersion();
      expected.possible.push(version.sha256);
      paths.set(path, { id: (await trial.upload(path, version)).id, possible: [version.sha256] });
      tally.uploads++;
    }
  }

  async function client(number: number) {
    try {
      while (!isKilled) {
        await act(`file-${number * PATHS_EACH + trial.random(PATHS_EACH)}`);
        await sleep(trial.random(300));
      }
    } catch (error) {
      if (error instanceof AssertionError || !isKilled) throw error;
      tally.cutOff++;
    }
  }

  for (let kill = 1; kill <= count; kill++) {
    isKilled = false;
    const killer = sleep(trial.random(2000)).then(() => {
      isKilled = true;
      return trial.server.kill();
    });
    await Promise.all([killer, ...Array.from({ length: CLIENTS }, (_, number) => client(number))]);
    await trial.server.restart();
    const documents = await trial.documents();
    if (documents.some(({ status }) => status !== "ready")) tally.resumed++;
    for (const [path, { possible }] of paths) {
      const [document, ...twins] = documents.filter((candidate) => candidate.path === path);
      assert(
        twins.length === 0 && possible.includes(document?.sha256),
        `After kill ${kill}, ${path} holds ${document?.sha256}, not one of ${possible}`,
      );
      paths.set(path, { id: document?.id, possible: [document?.sha256] });
    }
    if (kill % CHECK_EVERY === 0) await trial.checkLibrary();
  }
  assert(tally.uploads > 0 && tally.resumed > 0, "No kill came during any work");
  const { uploads, deletions, switches, cutOff, resumed } = tally;
  return `${count} kills, ${resumed} with indexing to resume; ${uploads} uploads, ${deletions} deletions and ${switches} model changes acknowledged, ${cutOff} requests cut off`;
}
