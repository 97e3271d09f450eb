import type { Filter, Passage } from "../api/search.ts";
import { type CarrelCommand, keyValuePairs } from "./command.ts";
import { safeLine } from "./output/terminal.ts";

export type FilterOptions = Omit<Filter, "documentIds">;

/** The options that narrow a search or a question. */
export const withFilterOptions = (command: CarrelCommand): CarrelCommand =>
  command
    .optionsGroup("Only some documents:")
    .option("--folder <path>", "those under this folder of the collection")
    .option("--after <date>", "those dated this day or later, such as 2024-01-31")
    .option("--before <date>", "those dated before this")
    .option("--metadata <key=value>", "those with this metadata; may be repeated", keyValuePairs);

export function filterOf({ folder, after, before, metadata }: FilterOptions): Filter | undefined {
  return folder || after || before || metadata ? { folder, after, before, metadata } : undefined;
}

/** Such as "report.pdf, page 3, Costs". */
export const placeOf = ({ path, page, heading, ocr }: Passage): string =>
  safeLine([path, page && `page ${page}`, heading, ocr && "read from a scan"].filter(Boolean).join(", "));

/** Text on one line, cut to a length. */
export function snippet(text: string, length: number): string {
  const characters = [...safeLine(text).replace(/\s+/g, " ").trim()];
  return characters.length > length ? `${characters.slice(0, length).join("").trimEnd()}…` : characters.join("");
}
