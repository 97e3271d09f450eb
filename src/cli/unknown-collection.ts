import type { Collection } from "../api/collections.ts";
import { type ClientOptions, connect } from "./command.ts";
import { safeLine, warn } from "./output/terminal.ts";

const MOST_NAMED = 20;
/** These make the collection that they are given. */
const CREATING = ["add", "sync", "import"];

/** A mistyped `--collection` would look like an empty one. Any fault is left for the command itself to report. */
export async function warnOfUnknownCollection(command: string, options: ClientOptions): Promise<void> {
  if (options.collection === undefined) return;
  const reply = await connect(options)
    .get<{ collections: Collection[] }>("/api/collections")
    .catch(() => null);
  const names = reply?.collections.map(({ name }) => name);
  if (!names || names.includes(options.collection.normalize())) return;
  const creates = CREATING.includes(command);
  if (creates && names.length === 0) return;
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  const others =
    names.length > 0 ? `There are: ${names.slice(0, MOST_NAMED).join(", ")}${more}.` : "There are none yet.";
  warn(safeLine(`There is no collection named ${options.collection}${creates ? " yet" : ""}. ${others}`));
}
