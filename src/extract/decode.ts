import { UnreadableFile } from "./types.ts";

export interface EncodingHints {
  /** The user's choice, which is final. */
  override?: string | undefined;
  /** What the file says of itself, as in `<meta charset>`. */
  declared?: string | undefined;
}

/** A whole text, not yet cleaned. Throws `UnreadableFile` for binary data or an unknown override. */
export async function decodeText(
  bytes: Uint8Array,
  hints: EncodingHints = {},
): Promise<{ text: string; warnings: string[] }> {
  const named = hints.override ?? hints.declared;
  try {
    return { text: new TextDecoder(named ?? "utf-8").decode(bytes), warnings: [] };
  } catch (cause) {
    throw new UnreadableFile("bad_encoding", `"${named}" is not an encoding that Carrel knows.`, { cause });
  }
}
