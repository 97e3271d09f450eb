import { type Dirent, readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { sep } from "node:path";
import { extensionOf, isClutter, nonDocumentKind } from "../../text/file-kinds.ts";
import { causeOf, codeOf, Failure } from "../failure.ts";
import { decodePlainText } from "./decode.ts";
import { IGNORE_FILES, IgnoreRules } from "./ignore-rules.ts";
import { documentPath } from "./names.ts";

export interface LocalFile {
  /** Its path as a document. */
  path: string;
  /** Where it is on disk, in bytes, since a name need not be UTF-8. */
  location: Buffer;
  stats: Stats;
}

/** A file or folder that wasn't sent, and why. */
export interface Omission {
  path: string;
  reason: string;
}

export interface Listing {
  files: LocalFile[];
  /** Left out on purpose. Hidden and ignored files aren't mentioned. */
  skipped: Omission[];
  /** What lies at or under these paths is unknown. */
  unreadable: Omission[];
  emptyFolders: string[];
}

export interface WalkOptions {
  /** Put before every path. */
  prefix?: string;
  followLinks?: boolean;
  /** Takes zip files too. */
  archives?: boolean;
  /** Told of each folder just before it is read. */
  onFolder?: (location: Buffer) => void;
}

interface Folder {
  location: Buffer;
  /** From the root: empty, or ending in a slash. */
  relative: string;
  rules: IgnoreRules;
  /** The real paths of the folders above it. */
  above: string[];
}

export const UNASKED_ARCHIVE = "an archive, which only --archives takes";

/** Lists the documents under a folder. */
export function walk(root: string, { prefix = "", followLinks, archives, onFolder }: WalkOptions = {}): Listing {
  const listing: Listing = { files: [], skipped: [], unreadable: [], emptyFolders: [] };
  try {
    visitFolder({ location: Buffer.from(root), relative: "", rules: new IgnoreRules(), above: [] });
  } catch (cause) {
    throw new Failure(`Can't read the folder ${root}: ${causeOf(cause)}.`, { code: "unreadable_folder", cause });
  }
  return listing;

  function visitFolder({ location, relative, rules, above }: Folder): void {
    const path = documentPath(prefix, relative);
    const real = followLinks ? realpathSync.native(location, "latin1") : "";
    if (followLinks && above.includes(real)) {
      listing.skipped.push({ path, reason: "a link to a folder above it" });
      return;
    }
    onFolder?.(location);
    const entries = readdirSync(location, { withFileTypes: true, encoding: "buffer" });
    if (entries.length === 0) listing.emptyFolders.push(path);
    const ignoreTexts = IGNORE_FILES.flatMap((name) => readIgnoreFile(inside(location, Buffer.from(name))));
    const folder = { location, relative, rules: rules.with(relative, ignoreTexts), above: [...above, real] };
    for (const entry of entries.sort((one, other) => one.name.compare(other.name))) visitEntry(folder, entry);
  }

  function visitEntry(folder: Folder, entry: Dirent<Buffer>): void {
    const name = decodePlainText(entry.name).normalize("NFC");
    const relative = folder.relative + name;
    const isIgnored = (isFolder: boolean): boolean => folder.rules.ignores(isFolder ? `${relative}/` : relative);
    if (isClutter(name) || isIgnored(entry.isDirectory())) return;
    const path = documentPath(prefix, relative);
    const location = inside(folder.location, entry.name);
    if (entry.isSymbolicLink() && !followLinks) {
      listing.skipped.push({ path, reason: "a link, which only --follow-links follows" });
      return;
    }
    try {
      const stats = statSync(location);
      if (stats.isDirectory()) {
        if (!isIgnored(true)) visitFolder({ ...folder, location, relative: `${relative}/` });
        return;
      }
      const reason = whyNotADocument(name, stats, archives);
      if (reason) listing.skipped.push({ path, reason });
      else listing.files.push({ path, location, stats });
    } catch (cause) {
      // One that has just been deleted is simply gone, whereas a link may lead to a drive that isn't there.
      if (codeOf(cause) !== "ENOENT" || entry.isSymbolicLink()) listing.unreadable.push(unreadable(path, cause));
    }
  }
}

export const unreadable = (path: string, cause: unknown): Omission => ({
  path,
  reason: `It can't be read: ${causeOf(cause)}.`,
});

const inside = (folder: Buffer, name: Buffer): Buffer => Buffer.concat([folder, Buffer.from(sep), name]);

function whyNotADocument(name: string, stats: Stats, takesArchives = false): string | undefined {
  if (!stats.isFile()) return "not a regular file";
  if (stats.size === 0) return "empty";
  return extensionOf(name) === ".zip" && !takesArchives ? UNASKED_ARCHIVE : nonDocumentKind(name);
}

/** Rules that can't be read fail their whole folder, rather than let out what they were keeping back. */
function readIgnoreFile(location: Buffer): string[] {
  return statSync(location, { throwIfNoEntry: false })?.isFile()
    ? [decodePlainText(readFileSync(location)).replace(/\r\n?/g, "\n")]
    : [];
}
