import { findCode } from "../markdown/markers.ts";
import type { Claim } from "./claims.ts";
import { type Finding, found, type Ground } from "./finding.ts";

const tidy = (code: string): string => code.replace(/\\\n/g, " ").replace(/[^\S\n]+/g, " ");

/** Holds a block of code, line by line, or a sentence's inline commands against the passages' own. */
export function compareCode({ code, text }: Claim, grounds: Ground[], question: string): Finding | null {
  const inline = (): string[] => findCode(text).map(({ start, end }) => text.slice(start + 1, end - 1));
  const lines = (
    code
      ? tidy(code)
          .replace(/^.*\n|[`~]{3,}$/g, "")
          .split("\n")
      : inline().map(tidy)
  )
    .map((line) => line.trim().replace(/^\$ /, ""))
    .filter((line) => line && !/^(?:#|\/\/) /.test(line) && (code || !question.includes(line)));
  const known = tidy(grounds.map(({ text, label }) => `${text}\n${label}`).join("\n"));
  // What stands on both sides of a line in the passages: `rm -r /` is in `rm -r /tmp/old`, and isn't the same.
  const standsAlone = (line: string, before: RegExp, after: RegExp): boolean =>
    known
      .split(line)
      .some((piece, at, pieces) => at > 0 && after.test(piece) && before.test((pieces[at - 1] ?? "").slice(-3)));
  const missing = lines.find(
    (line) => !standsAlone(line, /(?<!\w)$/, code || line.includes(" ") ? /^(?![\w/-]|\.\w)/ : /^(?!\w)/),
  );
  if (missing) return found("doubtful", "code", `The passage doesn't have “${missing}”.`);
  if (!code) return null;
  const isWhole = lines.length > 0 && lines.every((line) => standsAlone(line, /(?:^|[\n`$:]) ?$/, /^ ?(?:[\n`#]|$)/));
  return found(isWhole ? "confirmed" : "matched", "code");
}
