import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { parseEnv } from "node:util";
import { readConfig, SETTING_NAMES, type SettingName } from "../../config.ts";
import { CarrelError } from "../../errors.ts";
import { causeOf, codeOf, Failure } from "../failure.ts";
import { warn } from "../output/terminal.ts";

export interface Settings {
  values: Partial<Record<SettingName, string>>;
  /** The names that each place gave. */
  sources: Record<string, SettingName[]>;
}

/** Each setting comes from the first place that gives it a value. The two files are those of the current folder. */
export async function readSettings(wranglerVars: Record<string, unknown> = {}): Promise<Settings> {
  const places = Object.entries<Record<string, unknown>>({
    "the environment": process.env,
    ".dev.vars": await readVars(".dev.vars"),
    ".env": await readVars(".env"),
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

async function readVars(file: string): Promise<Record<string, unknown>> {
  try {
    const { text, guess } = await decode(file, readFileSync(file));
    const vars = parseEnv(text.replace(/\r\n?/g, "\n"));
    const affected = SETTING_NAMES.filter((name) => /\P{ASCII}/u.test(vars[name] ?? ""));
    if (guess && affected.length > 0)
      warn(`${file} isn't in UTF-8, and was read as ${guess}. If ${affected.join(" or ")} is wrong, save it as UTF-8.`);
    return vars;
  } catch (cause) {
    // A folder named .env is a Python environment.
    if (codeOf(cause) === "ENOENT" || codeOf(cause) === "EISDIR") return {};
    throw new Failure(`Can't read the settings in ${file}: ${causeOf(cause)}.`, { cause });
  }
}

/** `guess` names the encoding, unless the file is in UTF-8 or has a byte-order mark. */
async function decode(name: string, bytes: Uint8Array): Promise<{ text: string; guess?: string }> {
  if (isUtf8(bytes) && !bytes.includes(0)) return { text: new TextDecoder().decode(bytes) };
  const { chooseEncoding } = await import("../../extract/encoding/choose.ts");
  const read = async (offset: number, length: number): Promise<Uint8Array> => bytes.subarray(offset, offset + length);
  const { encoding, warnings } = await chooseEncoding({ name, size: bytes.length, read }, {});
  return { text: new TextDecoder(encoding).decode(bytes), guess: warnings.length > 0 ? encoding : undefined };
}
