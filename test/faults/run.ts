// npm run test:faults -- [--short] [--seed N] [scenario…]
import { parseArgs } from "node:util";
import { crowd } from "./crowd.ts";
import { flakyOllama } from "./flaky-ollama.ts";
import { kills } from "./kills.ts";
import { onePath } from "./one-path.ts";
import { Trial } from "./trial.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { short: { type: "boolean" }, seed: { type: "string", default: "1" } },
});

const SCENARIOS: Record<string, (trial: Trial) => Promise<string>> = {
  kills: (trial) => kills(trial, values.short ? 8 : 100),
  ollama: (trial) => flakyOllama(trial, values.short ? 1 : 4),
  races: (trial) => onePath(trial, values.short ? 15 : 200),
  crowd: (trial) => crowd(trial, values.short ? 15 : 120),
};

const names = positionals.length > 0 ? positionals : Object.keys(SCENARIOS);
let failed = 0;
for (const name of names) {
  if (!SCENARIOS[name])
    throw new Error(`There is no scenario ${name}. Choose from ${Object.keys(SCENARIOS).join(", ")}.`);
  const trial = await Trial.start(Number(values.seed));
  try {
    const figures = await SCENARIOS[name](trial);
    await trial.audit();
    console.log(`ok   ${name}: ${figures}`);
  } catch (error) {
    failed++;
    console.error(`FAIL ${name}, seed ${values.seed}\n`, error, `\n${trial.server.run.stderr.slice(-3000)}`);
  } finally {
    await trial.close();
  }
}
console.log(`${names.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
