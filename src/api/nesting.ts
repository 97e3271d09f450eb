export const DEEPEST_NESTING = 32;

/** Looks at the text, because validating or storing a deep value would overflow the stack. */
export function nestsDeeperThan(limit: number, json: string): boolean {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < json.length; at++) {
    const mark = json[at];
    if (mark === "\\") at++;
    else if (mark === '"') inString = !inString;
    else if (inString) continue;
    else if (mark === "]" || mark === "}") depth--;
    else if ((mark === "[" || mark === "{") && ++depth > limit) return true;
  }
  return false;
}
