import { isUtf8 } from "node:buffer";

/** Ignore rules or a name, as editors and PowerShell save them: UTF-8, UTF-16, or else Windows' Western set. */
export function decodePlainText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (first === 0xfe && second === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder(isUtf8(bytes) ? "utf-8" : "windows-1252").decode(bytes);
}
