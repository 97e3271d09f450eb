/** Polling leaves the server this many times as long for its own work as it took to answer. */
const REST_RATIO = 4;

/**
 * Runs `task` now and again after each pause, in milliseconds, that it gives. A hidden tab rests until it is shown.
 * Returns what stops it.
 */
export function poll(task: (signal: AbortSignal) => Promise<number>): () => void {
  const controller = new AbortController();
  const { signal } = controller;
  const run = async (): Promise<void> => {
    if (signal.aborted) return;
    const started = performance.now();
    const pause = await task(signal);
    setTimeout(runWhenShown, Math.max(pause, Math.min(10_000, REST_RATIO * (performance.now() - started))));
  };
  const runWhenShown = (): void => {
    if (document.hidden) document.addEventListener("visibilitychange", run, { once: true, signal });
    else void run();
  };
  // Not at once, so that an effect which starts a poll doesn't come to depend on what the task reads.
  queueMicrotask(run);
  return () => controller.abort();
}
