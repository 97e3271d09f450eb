const PARENT_CHECK_MS = 200;

/** Call this after Miniflare has been made, whose own handlers would exit at once and with a failure's code. */
export function whenToldToStop(stop: () => void): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.removeAllListeners(signal).on(signal, stop);

  // npm passes a signal only to the shell that it runs a script in, and some shells die without passing it on.
  if (process.env.npm_command === "start") {
    const parent = process.ppid;
    setInterval(() => process.ppid === parent || stop(), PARENT_CHECK_MS).unref();
  }
}
