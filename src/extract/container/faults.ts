import { UnreadableFile } from "../types.ts";

export function damaged(how: string, cause?: unknown): UnreadableFile {
  const remedy = "Copy or download it again, or open it in its own program and save it anew.";
  return new UnreadableFile("damaged_file", `This file is damaged: ${how}. ${remedy}`, { cause });
}

export function tooLarge(how: string): UnreadableFile {
  return new UnreadableFile("too_large", `This file is too large to read: ${how}. Split it, or save it as PDF or CSV.`);
}

/** Not `password_required`, which promises that sending the password will help. */
export function locked(): UnreadableFile {
  return new UnreadableFile(
    "unsupported_format",
    "This file is protected by a password, and Carrel can unlock only PDFs. Save a copy without the password and upload that.",
  );
}

/** For a part that the document can do without. */
export async function unlessUnreadable<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof UnreadableFile) return undefined;
    throw error;
  }
}
