// npm run test:faults -- [--short] [--seed N] [scenario…]

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { parseArgs } from "node:util";
import { crowd } from "./crowd.ts";
import { flakyOllama } from "./flaky-ollama.ts";
import { fullDisk, smallDisk } from "./full-disk.ts";
import { heavyPages, sitePlan, tightReader } from "./heavy-pages.ts";
import { kills } from "./kills.ts";
import { edgeMemory, limits } from "./limits.ts";
import { onePath } from "./one-path.ts";
import { readerKills } from "./reader-kills.ts";
import { storageAway } from "./storage-away.ts";
import { type Conditions, Trial } from "./trial.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { short: { type: "boolean" }, seed: { type: "string", default: "1" }, child: { type: "boolean" } },
});

interface Scenario {
  run(trial: Trial): Promise<string>;
  conditions?(): Conditions;
  /** It runs in a process with mounts of its own. */
  mounts?: true;
  /** Most of its time is spent waiting, so in a short run it goes beside the others. */
  idles?: true;
}

const SCENARIOS: Record<string, Scenario> = {
  kills: { run: (trial) => kills(trial, values.short ? 8 : 100) },
  ollama: { run: (trial) => flakyOllama(trial, values.short ? 1 : 4), idles: true },
  races: { run: (trial) => onePath(trial, values.short ? 15 : 200) },
  crowd: { run: (trial) => crowd(trial, values.short ? 8 : 120) },
  away: { run: (trial) => storageAway(trial, values.short ? 2 : 60), idles: true },
  limits: { run: (trial) => limits(trial, values.short ? 200 : 900), conditions: edgeMemory },
  plan: { run: (trial) => sitePlan(trial, values.short ? 1_000_000 : 2_000_000), conditions: edgeMemory },
  pages: { run: heavyPages, conditions: tightReader },
  reader: { run: (trial) => readerKills(trial, values.short ? 3 : 60) },
  disk: { run: fullDisk, conditions: smallDisk, mounts: true, idles: true },
};

type Outcome = "passed" | "failed" | "skipped";

const UNSHARE = ["unshare", "--map-root-user", "--mount"];

/** In a process of its own, where no other scenario's work can hold up its Ollama. */
async function attemptApart(name: string): Promise<Outcome> {
  const { mounts } = SCENARIOS[name];
  if (mounts && spawnSync(UNSHARE[0], [...UNSHARE.slice(1), "true"]).status !== 0) {
    console.log(`skip ${name}: it needs Linux's unshare, and user namespaces`);
    return "skipped";
  }
  const flags = ["--child", "--seed", values.seed, ...(values.short ? ["--short"] : [])];
  const [program, ...args] = [...(mounts ? UNSHARE : []), process.execPath, import.meta.filename, name, ...flags];
  const [code] = await once(spawn(program, args, { stdio: "inherit" }), "exit");
  return code === 0 ? "passed" : "failed";
}

async function attempt(name: string): Promise<Outcome> {
  const { run, conditions, mounts } = SCENARIOS[name];
  if (mounts && !values.child) return attemptApart(name);
  const trial = await Trial.start(Number(values.seed), conditions?.());
  try {
    const figures = await run(trial);
    await trial.audit();
    console.log(`ok   ${name}: ${figures}`);
    return "passed";
  } catch (error) {
    console.error(`FAIL ${name}, seed ${values.seed}\n`, error, `\n${trial.server.run.output.slice(-3000)}`);
    return "failed";
  } finally {
    await trial.close();
  }
}

const names = positionals.length > 0 ? positionals : Object.keys(SCENARIOS);
const unknown = names.find((name) => !SCENARIOS[name]);
if (unknown) throw new Error(`There is no scenario ${unknown}. Choose from ${Object.keys(SCENARIOS).join(", ")}.`);

const tally = { passed: 0, failed: 0, skipped: 0 };
async function inTurn(names: string[], how: typeof attempt) {
  for (const name of names) tally[await how(name)]++;
}
const { beside = [], main = [] } = Object.groupBy(names, (name) =>
  values.short && !values.child && SCENARIOS[name].idles ? "beside" : "main",
);
await Promise.all([inTurn(main, attempt), inTurn(beside, attemptApart)]);
if (!values.child) console.log(`${tally.passed} passed, ${tally.failed} failed, ${tally.skipped} skipped`);
process.exitCode = tally.failed > 0 ? 1 : 0;
