import type { Corrections } from "../../api/documents.ts";
import { cleanLine } from "../../extract/clean.ts";
import { type Facts, OPENING_LENGTH, type Shown, type Stated } from "../../store/documents/descriptions.ts";
import type { UploadOptions } from "../../store/documents/uploads.ts";
import type { Describable, Description } from "../../store/indexing/reading.ts";
import { ownDate } from "./own-date.ts";

const LONGEST_NAME = 300;

/** What the uploader says of a document goes before what the file says of itself. */
export function statedBy(options: UploadOptions, file: Partial<Stated> = {}): Stated {
  return {
    title: name(options.title) ?? name(file.title),
    author: name(options.metadata?.author) ?? name(file.author),
    date: file.date ?? null,
    metadata: { ...file.metadata, ...options.metadata },
  };
}

/** What the owner has corrected goes before both. */
export function show(facts: Facts): Shown {
  const { stated, corrections } = facts;
  const changes = corrections.metadata ?? {};
  const metadata = Object.entries({ ...stated.metadata, ...changes }).filter(
    ([key, value]) => value !== null || !Object.hasOwn(changes, key),
  );
  return {
    stated,
    title: corrections.title ?? stated.title,
    author: changes.author === null ? null : (name([changes.author].flat().join(", ")) ?? stated.author),
    metadata: Object.fromEntries(metadata),
    ...ownDate(facts),
  };
}

/** For a revision that is being read. `sections` are those that haven't been stored yet. */
export function describe(
  revision: Describable,
  description: Description,
  sections: { text: string }[],
): Description & Shown {
  const opening = revision.opening ?? sections[0]?.text.slice(0, OPENING_LENGTH) ?? "";
  const corrections: Corrections = JSON.parse(revision.corrections);
  return { ...description, ...show({ ...revision, ...description, corrections, opening }) };
}

/** The title that is embedded with a revision's chunks. */
export function titleOf(revision: Describable, stated: Pick<Stated, "title">): string | null {
  const { title }: Corrections = JSON.parse(revision.corrections);
  return title ?? stated.title;
}

const name = (value: unknown): string | null =>
  (typeof value === "string" && cleanLine(value.slice(0, LONGEST_NAME))) || null;
