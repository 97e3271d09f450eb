import { posix } from "node:path";

/** What systems, Office, editors and browsers leave beside people's files. */
const CLUTTER =
  /^\.|^~\$|^~.*\.tmp$|~$|^#.*#$|\.(crdownload|part|partial)$|^(thumbs\.db|desktop\.ini|icon\r|__macosx|\$recycle\.bin|system volume information|lost\+found|@eadir)$/i;

/** Not worth sending from a folder. The server judges every other file by its content. */
const NOT_DOCUMENTS: Record<string, string> = {
  "audio or video": "mp3 m4a m4b aac wav flac ogg opus wma aiff mp4 m4v mov avi mkv webm wmv mpg mpeg flv",
  "an archive": "zip gz tgz bz2 xz zst 7z rar tar iso dmg img",
  "a program": "exe dll so dylib o a class jar pyc wasm msi deb rpm apk lnk",
  "a font or icon": "ttf otf woff woff2 eot ico icns",
  "a database or model": "sqlite sqlite3 db db-wal db-shm mdb parquet npy npz pkl gguf safetensors onnx",
};
const KIND_BY_EXTENSION = new Map(
  Object.entries(NOT_DOCUMENTS).flatMap(([kind, extensions]) =>
    extensions.split(" ").map((each) => [`.${each}`, kind]),
  ),
);

export const isClutter = (name: string): boolean => CLUTTER.test(name);

export const extensionOf = (path: string): string => posix.extname(path).toLowerCase();

export const nonDocumentKind = (name: string): string | undefined => KIND_BY_EXTENSION.get(extensionOf(name));

/** A document's path as the server keeps it, so that the two can be compared. */
export const documentPath = (...parts: string[]): string =>
  parts
    .flatMap((part) => part.split("/"))
    .filter(Boolean)
    .join("/")
    .replace(/\p{Cc}/gu, "\ufffd")
    .normalize("NFC");

export const isWithin = (path: string, folder: string): boolean =>
  folder === "" || path === folder || path.startsWith(`${folder}/`);
