import { tooLarge } from "../container/faults.ts";
import { buildPage, buildSections, type Content, dropSections } from "../sections.ts";
import { type Extraction, type Section, type Source, UnreadableFile } from "../types.ts";
import { hasText, heading, lengthOf, textsOf } from "./contents.ts";

/** What a reader notices beside the text. */
export interface Findings {
  pictures: number;
  /** Whether a script might have filled the page in a browser. */
  scripted?: boolean;
  warnings: Set<string>;
}

/** Reads a document from its start, in batches. */
export type Reader = (findings: Findings) => AsyncIterable<Content[]> | Iterable<Content[]>;

export const EMBEDDED_FILES = "Files embedded in this document were not read. Upload them separately.";

/** Shared strings and repeated cells let a few bytes stand for any amount of text. */
const TEXT_LIMIT = { ratio: 50, atLeast: 32_000_000 };
const LONGEST_JOINED_LIST = 16_000;

/** The sections of a document that has no pages. */
export function flowingSections(source: Source, read: Reader): Extraction["sections"] {
  return (from) => {
    const findings: Findings = { pictures: 0, warnings: new Set() };
    async function* joined(): AsyncGenerator<Content[]> {
      let held: Content[] = [];
      for await (const batch of withinLimit(source, read(findings))) {
        const contents = joinLists([...held, ...batch]);
        held = contents.at(-1)?.kind === "list" ? contents.splice(-1) : [];
        yield contents;
      }
      yield held;
    }
    return dropSections(concluded(buildSections(joined()), findings), from);
  };
}

/** The sections of a presentation, whose reader gives a slide in each batch. */
export function slideSections(source: Source, read: Reader): Extraction["sections"] {
  return (from) => {
    const findings: Findings = { pictures: 0, warnings: new Set() };
    async function* slides(): AsyncGenerator<Section> {
      const unread: number[] = [];
      let [page, pictures, underTitle] = [0, 0, false];
      for await (const batch of withinLimit(source, read(findings))) {
        page++;
        const contents = joinLists(batch);
        if (contents.length === 0 && findings.pictures > pictures) unread.push(page);
        pictures = findings.pictures;
        // Without a heading of its own, a slide would be filed under the title of the one before.
        if (contents[0]?.kind === "heading") underTitle = true;
        else if (underTitle && contents.length > 0) contents.unshift(heading(1, `Slide ${page}`));
        yield buildPage(page, contents);
      }
      if (unread.length > 0) findings.warnings.add(`Slides with only pictures were not read: ${listed(unread)}.`);
    }
    return dropSections(concluded(slides(), findings), from);
  };
}

/** The first few of a list, for a warning. */
export function listed(items: (string | number)[]): string {
  const shown = items.slice(0, 20);
  return shown.join(", ") + (items.length > shown.length ? ` and ${items.length - shown.length} more` : "");
}

async function* withinLimit(source: Source, batches: ReturnType<Reader>): AsyncGenerator<Content[]> {
  const limit = Math.max(source.size * TEXT_LIMIT.ratio, TEXT_LIMIT.atLeast);
  let length = 0;
  for await (const batch of batches) {
    for (const texts of batch.map(textsOf)) length += texts.length + lengthOf(texts);
    if (length > limit) throw tooLarge(`it unpacks to more than ${limit.toLocaleString("en")} characters of text`);
    yield batch;
  }
}

function joinLists(contents: Content[]): Content[] {
  const joined: Content[] = [];
  for (const content of contents) {
    const last = joined.at(-1);
    if (content.kind === "list" && last?.kind === "list" && last.text.length < LONGEST_JOINED_LIST) {
      joined[joined.length - 1] = { kind: "list", text: `${last.text}\n${content.text}` };
    } else if (content.kind === "table" || hasText(content)) joined.push(content);
  }
  return joined;
}

/** Puts the warnings on the last section, and refuses a document in which no text was found. */
async function* concluded(sections: AsyncIterable<Section>, findings: Findings): AsyncGenerator<Section> {
  let last: Section | undefined;
  let foundText = false;
  for await (const section of sections) {
    if (last) yield last;
    last = section;
    foundText ||= section.text !== "";
  }
  if (!last || !foundText) throw textless(findings);
  yield findings.warnings.size > 0 ? { ...last, warnings: [...findings.warnings] } : last;
}

function textless({ pictures, scripted, warnings }: Findings): UnreadableFile {
  const sentences = ["This document holds no text.", ...warnings];
  if (scripted) sentences.push("If a script fills it in, save it from the browser as PDF and upload that.");
  else if (pictures > 0) {
    sentences[0] = "This document holds only pictures and no text.";
    sentences.push("Save it as PDF, or upload the pictures themselves, so that a vision model can read them.");
  } else if (warnings.size === 0) sentences.push("Check that it is the right file.");
  return new UnreadableFile("empty_file", sentences.join(" "));
}
