import { PDFWorker, VerbosityLevel } from "unpdf/pdfjs";

type Listener = (event: { data: unknown }) => void;

/** A message port whose two ends are in one thread. */
class SharingPort {
  readonly #listeners = new Set<Listener>();

  postMessage(message: { action?: string }, transfer?: ArrayBuffer[] | null): void {
    // The message that carries the file is passed as it is. pdf.js's own port would take the bytes from their owner.
    const data = message.action === "GetDocRequest" ? message : structuredClone(message, { transfer: transfer ?? [] });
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
