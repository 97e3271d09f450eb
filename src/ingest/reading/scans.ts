import { CarrelError } from "../../errors.ts";
import { buildPage } from "../../extract/sections.ts";
import { type Section, UnreadableFile } from "../../extract/types.ts";
import { SUGGESTED_MODELS } from "../../ollama/choose.ts";
import { OllamaError } from "../../ollama/errors.ts";
import type { ChatModel, Ollama } from "../../ollama/types.ts";
import type { Services } from "../../services.ts";
import { documentsAwaitingVision, redoDocuments } from "../../store/revisions.ts";
import { type Notes, notePage } from "./notes.ts";
import type { ReadSection } from "./open-text.ts";

const PROMPT =
  "Transcribe all the text in this image exactly, in reading order. Write each table row on one line, with | between cells. Add no comment. If there is no text, write nothing.";
/** More than a dense page holds. Some vision models loop without a cap. */
const MOST_TOKENS = 3000;

/** Reads one document's scanned pages with a vision model, and notes those that it could not. */
export class ScanReader {
  readonly #ollama: Ollama;
  readonly #notes: Notes;
  /** Once the model is missing or silent, the remaining pages don't each wait to find that out. */
  #obstacle: string | null = null;

  constructor(ollama: Ollama, notes: Notes) {
    this.#ollama = ollama;
    this.#notes = notes;
  }

  async read(section: Section): Promise<ReadSection> {
    if (!section.scan) return section;
    const model = await this.#model();
    if (!model) return this.#unread(section, this.#obstacle);
    try {
      const images = await section.scan();
      if (images.length === 0) return section;
      const texts = [section.text];
      for (const image of images) texts.push(await this.#transcribe(model, image, section.page));
      notePage(this.#notes, section.page, `read by OCR with ${model.name}, which can make mistakes.`);
      const paragraphs = texts
        .flatMap((text) => text.split(/\n\s*\n/))
        .map((text) => ({ kind: "paragraph" as const, text }));
      return { ...section, ...buildPage(section.page ?? 1, paragraphs), page: section.page, ocr: true };
    } catch (error) {
      if (error instanceof UnreadableFile) return this.#unread(section, error.message);
      if (!(error instanceof CarrelError)) throw error;
      const reason = `${error.message} Then retry the document.`;
      if (error.status === 503) this.#obstacle = reason;
      return this.#unread(section, reason);
    }
  }

  async #model(): Promise<ChatModel | null> {
    if (this.#obstacle) return null;
    try {
      return await this.#ollama.visionModel();
    } catch (error) {
      if (!(error instanceof OllamaError)) throw error;
      const remedy = error.message.includes("ollama pull")
        ? ""
        : ` If it has no vision model, run \`ollama pull ${SUGGESTED_MODELS.vision}\`.`;
      this.#obstacle = `Scans and images need a vision model. ${error.message}${remedy} There is no need to upload the file again.`;
      this.#notes.awaitsVision = true;
      return null;
    }
  }

  async #transcribe(model: ChatModel, image: Uint8Array, page: number | null): Promise<string> {
    const messages = [{ role: "user", content: PROMPT, images: [image.toBase64()] }];
    const maxTokens = Math.min(MOST_TOKENS, model.window >> 1);
    let text = "";
    for await (const piece of this.#ollama.chat({ model, messages, temperature: 0, maxTokens, think: false })) {
      if (piece.type === "content") text += piece.text;
      if (piece.type === "done" && piece.reason === "length")
        notePage(this.#notes, page, `OCR was cut off after ${maxTokens} tokens.`);
    }
    return text.replace(/<think>[\s\S]*?<\/think>/g, "");
  }

  #unread(section: Section, reason: string | null): Section {
    notePage(this.#notes, section.page, `scanned, and not read. ${reason}`);
    this.#notes.hasUnread = true;
    return section;
  }
}

/** Queues the documents whose scans went unread, once there is a model to read them. Says whether there were any. */
export async function rereadScansIfAble({ db, ollama }: Services): Promise<boolean> {
  const ids = await documentsAwaitingVision(db);
  if (ids.length === 0 || !(await ollama.visionModel().catch(() => null))) return false;
  await redoDocuments(db, ids, { extract: true });
  return true;
}
