import type { ScanWords } from "../../api/scans.ts";
import { iterate } from "../../extract/source.ts";
import type { DocumentInfo, Extraction, Members, Section } from "../../extract/types.ts";
import type { Services } from "../../services.ts";
import type { UploadOptions } from "../../store/documents/uploads.ts";
import { readDescription, readSections } from "../../store/finding/text.ts";
import type { Description, UnreadRevision } from "../../store/indexing/reading.ts";
import { fromStorage } from "../../store/trouble.ts";
import { statedBy } from "../describing/shown.ts";

/** A file's own metadata shares a D1 row and every listing, so a freakishly large one is left out. */
const LONGEST_METADATA = 16_384;

export type ReadSection = Section & { ocr?: boolean; words?: ScanWords };

/** A revision's text, from its checkpoint on. */
export interface OpenText {
  description: Description;
  sections: AsyncIterator<ReadSection> | Iterator<ReadSection>;
  members?: Members | undefined;
  close?(): Promise<void>;
}

export async function openText(
  { db }: Services,
  revision: UnreadRevision,
  openOriginal: () => Promise<Extraction>,
): Promise<OpenText> {
  const { textFrom, liveRevision } = revision;
  const description =
    textFrom === "live" && liveRevision !== null && (await fromStorage(readDescription(db, liveRevision)));
  if (!description || liveRevision === null) return textOf(await openOriginal(), revision);
  const sections = readSections(db, liveRevision, revision.sections);
  return { description, sections: { next: () => fromStorage(sections.next()) } };
}

function textOf(extraction: Extraction, revision: UnreadRevision): OpenText {
  return {
    description: descriptionOf(extraction.info, JSON.parse(revision.options)),
    sections: iterate(extraction.sections(revision.sections)),
    members: extraction.members,
    close: async () => extraction.close?.(),
  };
}

function descriptionOf(info: DocumentInfo, options: UploadOptions): Description {
  const warnings = [...(info.warnings ?? [])];
  const isTooLong = JSON.stringify(info.metadata ?? {}).length > LONGEST_METADATA;
  if (isTooLong)
    warnings.push(`The file's own metadata is over ${LONGEST_METADATA} characters long, and was left out.`);
  return {
    format: info.format,
    mediaType: info.mediaType,
    stated: statedBy(options, isTooLong ? { ...info, metadata: {} } : info),
    pages: info.pages ?? null,
    warnings,
    awaitsVision: false,
  };
}
