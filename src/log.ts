type Fields = Record<string, string | number | boolean | null | undefined>;

/** One JSON line. Fields are ids, codes and counts: never a document's text, a question or a secret. */
export function log(level: "info" | "warn" | "error", event: string, fields: Fields = {}): void {
  console[level](JSON.stringify({ level, event, ...fields }));
}

/** An error's kind and place. Its message is left out, because parsers quote their input in theirs. */
export function errorFields(error: unknown): Fields {
  if (!(error instanceof Error)) return { error: typeof error };
  const frames = error.stack?.split("\n").filter((line) => /^\s+at .*:\d+:\d+\)?$/.test(line)) ?? [];
  return {
    error: error.name,
    code: "code" in error ? String(error.code) : error.message.match(/\bSQLITE_[A-Z_]+|\bD1_[A-Z_]+/g)?.join(" "),
    at: frames
      .slice(0, 4)
      .map((frame) => frame.trim().slice("at ".length))
      .join(" < "),
  };
}
