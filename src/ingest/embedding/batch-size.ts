/** Ollama serves one request at a time, so this is about how long a question waits behind indexing. */
const TARGET_MS = 400;
const LARGEST = 256;

/** Learns how many chunks Ollama embeds in a moment. */
export class BatchSize {
  chunks = 2;
  #quickestMs = Number.POSITIVE_INFINITY;

  record(chunks: number, elapsedMs: number): void {
    this.#quickestMs = Math.min(this.#quickestMs, elapsedMs);
    // Where even a tiny request is slow, as through a distant tunnel, small batches would mostly measure the distance.
    const targetMs = Math.max(TARGET_MS, 2.5 * this.#quickestMs);
    const fitting = Math.floor((chunks * targetMs) / Math.max(elapsedMs, 1));
    if (chunks < this.chunks && elapsedMs <= targetMs) return;
    this.chunks = Math.max(1, Math.min(fitting, 4 * this.chunks, LARGEST));
  }
}
