import { PDFWorker, VerbosityLevel } from "unpdf/pdfjs";

type Listener = (event: { data: unknown }) => void;

/** The messages that carry the file, whose bytes pdf.js's own port would take from their owner, and its images. */
const UNCOPIED = new Set<unknown>(["GetDocRequest", "obj", "commonobj"]);

/** A message port whose two ends are in one thread. */
class SharingPort {
  readonly #listeners = new Set<Listener>();

  postMessage(message: { action?: string }, transfer?: ArrayBuffer[] | null): void {
    const data = UNCOPIED.has(message.action) ? message : structuredClone(message, { transfer: transfer ?? [] });
    queueMicrotask(() => {
      for (const listener of this.#listeners) listener({ data });
    });
  }

  addEventListener(_type: string, listener: Listener, { signal }: { signal: AbortSignal }): void {
    this.#listeners.add(listener);
    signal.addEventListener("abort", () => this.#listeners.delete(listener));
  }
}

/** Where pdf.js publishes its worker's half when both halves are bundled together. */
declare const pdfjsWorker: { WorkerMessageHandler: { initializeFromPort(port: SharingPort): void } };

/** A silent pdf.js worker in this thread. It only borrows a file's bytes, so that one copy can be opened many times. */
export function startWorker(): PDFWorker {
  const port = new SharingPort();
  pdfjsWorker.WorkerMessageHandler.initializeFromPort(port);
  return PDFWorker.create({ port, verbosity: VerbosityLevel.ERRORS });
}
