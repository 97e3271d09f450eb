import { Command, InvalidArgumentError, Option } from "commander";
import { Client } from "./client/client.ts";
import { Failure } from "./failure.ts";

export const DEFAULT_PORT = 8787;

export interface ClientOptions {
  url: string;
  collection?: string;
  json?: boolean;
}

/** A command whose help ends in examples. */
export class CarrelCommand extends Command {
  /** Command lines, each with what it does. */
  examples(examples: Record<string, string>): this {
    const lines = Object.entries(examples).map(([line, purpose]) => `  # ${purpose}\n  ${line}`);
    return this.addHelpText("after", `\nExamples:\n${lines.join("\n\n")}`);
  }
}

export const urlOption = (): Option =>
  new Option("--url <address>", "the server").env("CARREL_URL").default(`http://127.0.0.1:${DEFAULT_PORT}`);

/** A command that talks to a running server. */
export const clientCommand = (name: string): CarrelCommand =>
  new CarrelCommand(name)
    .optionsGroup("Common options:")
    .addOption(urlOption())
    .option("-c, --collection <name>", "the collection, if not the server's default one")
    .option("--json", "print JSON: the API's reply, where there is one")
    .optionsGroup("Options:");

export function connect({ url, collection }: ClientOptions): Client {
  const address = url.trim() || `127.0.0.1:${DEFAULT_PORT}`;
  const parsed = URL.parse(address.includes("://") ? address : `http://${address}`);
  if (!parsed || !/^https?:$/.test(parsed.protocol))
    throw new Failure(`${url} isn't a server's address. Give one like http://127.0.0.1:${DEFAULT_PORT}.`);
  return new Client(parsed.origin + parsed.pathname, credentials(), collection);
}

function credentials(): Record<string, string> {
  const { API_TOKEN, CLOUDFLARE_ACCESS_CLIENT_ID: id, CLOUDFLARE_ACCESS_CLIENT_SECRET: secret } = process.env;
  const token = API_TOKEN?.trim();
  return {
    ...(token && { Authorization: `Bearer ${token}` }),
    ...(id && secret && { "CF-Access-Client-Id": id, "CF-Access-Client-Secret": secret }),
  };
}

/** Parses an option's value. */
export const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };

/** Collects a repeated `key=value` option. */
export function keyValuePairs(pair: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, key, value = ""] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
  if (!key) throw new InvalidArgumentError("It must be like author=Woolf.");
  return { ...earlier, [key]: value };
}
