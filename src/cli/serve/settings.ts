import { readFileSync } from "node:fs";
import { parseEnv } from "node:util";
import { readConfig, SETTING_NAMES, type SettingName } from "../../config.ts";
import { CarrelError } from "../../errors.ts";
import { decodePlainText } from "../decode.ts";
import { causeOf, codeOf, Failure } from "../failure.ts";

export interface Settings {
  values: Partial<Record<SettingName, string>>;
  /** The names that each place gave. */
  sources: Record<string, SettingName[]>;
}

/** Each setting comes from the first place that gives it a value. The two files are those of the current folder. */
export function readSettings(wranglerVars: Record<string, unknown> = {}): Settings {
  const places = Object.entries<Record<string, unknown>>({
    "the environment": process.env,
    ".dev.vars": readVars(".dev.vars"),
    ".env": readVars(".env"),
    "wrangler.toml": wranglerVars,
  });
  const settings: Settings = { values: {}, sources: {} };
  for (const name of SETTING_NAMES) {
    const [place, vars] = places.find(([, vars]) => String(vars[name] ?? "").trim()) ?? [];
    if (!place || !vars) continue;
    settings.values[name] = String(vars[name]).trim();
    settings.sources[place] = [...(settings.sources[place] ?? []), name];
  }
  try {
    readConfig(settings.values);
  } catch (error) {
    if (!(error instanceof CarrelError)) throw error;
    throw new Failure(`${error.message}\nSettings: ${describeSources(settings)}`, { code: error.code });
  }
  return settings;
}

export const describeSources = ({ sources }: Settings): string =>
  Object.entries(sources)
    .map(([place, names]) => `${names.join(", ")} from ${place}`)
    .join("; ");

function readVars(file: string): Record<string, unknown> {
  try {
    return parseEnv(decodePlainText(readFileSync(file)));
  } catch (cause) {
    // A folder named .env is a Python environment.
    if (codeOf(cause) === "ENOENT" || codeOf(cause) === "EISDIR") return {};
    throw new Failure(`Can't read the settings in ${file}: ${causeOf(cause)}.`, { cause });
  }
}
