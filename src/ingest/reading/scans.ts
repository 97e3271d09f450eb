import { CarrelError } from "../../errors.ts";
import { buildPage } from "../../extract/sections.ts";
import { type Recognition, type Section, UnreadableFile } from "../../extract/types.ts";
import type { Services } from "../../services.ts";
import { documentsAwaitingVision, redoDocuments } from "../../store/documents/revisions.ts";
import { type Notes, notePage } from "./notes.ts";
import { missingLanguage } from "./ocr-language.ts";
import type { ReadSection } from "./open-text.ts";
import { Vision } from "./vision.ts";

/** Tesseract gives a clean page about 0.95, and a faded receipt 0.7. */
const SURE = 0.8;

/** Reads one document's scanned pages: by Tesseract, and by a vision model where that is unsure or `VISION_MODEL` is set. */
export class ScanReader {
  readonly #config: Services["config"];
  readonly #notes: Notes;
  readonly #vision: Vision;

  constructor({ models, config }: Services, notes: Notes) {
    this.#config = config;
    this.#notes = notes;
    this.#vision = new Vision(models, notes);
  }

  async read(section: Section): Promise<ReadSection> {
    if (!section.scan) return section;
    const isVisionFirst = this.#config.VISION_MODEL !== undefined;
    const first = isVisionFirst ? await this.#byVision(section) : null;
    if (first && !(first instanceof Error)) return first;

    const read = (await section.recognise?.().catch(asFault)) ?? null;
    if (read === null) return section;
    const doubt = read instanceof Error ? read.message : this.#doubtAbout(read);
    // No model would make more of a damaged image, so the user isn't sent to pull one.
    const isDamaged = read instanceof UnreadableFile && read.code === "damaged_file";
    const seen = first ?? (doubt === null || isDamaged ? null : await this.#byVision(section));
    if (seen && !(seen instanceof Error)) return seen;

    const remarks = [doubt, seen?.message].filter(Boolean).join(" ");
    if (read instanceof Error || read.words.boxes.length === 0) {
      notePage(this.#notes, section.page, `scanned, and not read. ${read instanceof Error ? doubt : remarks}`);
      this.#notes.hasUnread = true;
      this.#notes.hasFault ||= read instanceof Error;
      return section;
    }
    notePage(this.#notes, section.page, `read by OCR, which can make mistakes. ${remarks}`.trim());
    return { ...section, text: read.text, blocks: read.blocks, words: read.words, ocr: true };
  }

  #doubtAbout({ text, words, confidence }: Recognition): string | null {
    if (words.boxes.length === 0) return "OCR found no words that it knows.";
    const missing = missingLanguage(text, this.#config.OCR_LANGUAGES);
    if (missing) return `This reading is doubtful, because OCR_LANGUAGES lacks the text's language, ${missing}.`;
    return confidence < SURE ? "This reading is doubtful, so compare it with the original." : null;
  }

  async #byVision(section: Section): Promise<ReadSection | Error> {
    const transcript = await this.#vision.transcribe(section).catch(asFault);
    if (transcript instanceof Error) return transcript;
    if (transcript === null) return section;
    const paragraphs = [section.text, ...transcript.split(/\n\s*\n/)].map((text) => ({
      kind: "paragraph" as const,
      text,
    }));
    return { ...section, ...buildPage(section.page ?? 1, paragraphs), page: section.page, ocr: true };
  }
}

/** The fault of one page or of the model costs that page alone. Any other stops the step. */
function asFault(error: unknown): Error {
  if (error instanceof UnreadableFile || error instanceof CarrelError) return error;
  throw error;
}

/** Queues the documents whose scans want a vision model, once there is one. Says whether there were any. */
export async function rereadScansIfAble({ db, models }: Services): Promise<boolean> {
  const ids = await documentsAwaitingVision(db);
  if (ids.length === 0 || !(await models.visionModel().catch(() => null))) return false;
  await redoDocuments(db, ids, { extract: true });
  return true;
}
