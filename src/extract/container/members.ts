import { characterStart } from "../../text/cuts.ts";
import { extensionOf, isClutter, nonDocumentKind } from "../../text/file-kinds.ts";
import { listed } from "../../text/listed.ts";
import { cleanLine } from "../clean.ts";
import { iterate } from "../source.ts";
import type { MemberList, Members } from "../types.ts";

/** A file as its mail or archive holds it. */
export interface Packed {
  /** As it is written there, with any folders. */
  name: string;
  /** It may be a little less. */
  size: number;
  /** Why it can't be unpacked, as in "protected by a password". */
  obstacle?: string | undefined;
  pieces(): AsyncIterable<Uint8Array>;
}

/** The same as for an upload. */
const LARGEST_MEMBER = 64 * 1024 * 1024;
const PIECE_BYTES = 2 * 1024 * 1024;
const LONGEST_NAME = 400;
/** A signature's logo or a phone's photo is left out, where it would otherwise be a failed document. */
const UNREAD_PICTURES = [".gif", ".bmp", ".heic", ".heif", ".avif"];

/** Offers those of a container's files that may be documents, under safe and distinct names. */
export function membersOf(find: () => Packed[] | Promise<Packed[]>): Members {
  let chosen: Promise<{ files: Packed[]; warnings: string[] }> | undefined;
  const choice = (): NonNullable<typeof chosen> => {
    chosen ??= Promise.resolve(find()).then(choose);
    return chosen;
  };
  let cursor: { index: number; at: number; pieces: AsyncIterator<Uint8Array> | Iterator<Uint8Array> } | undefined;
  return {
    async list(): Promise<MemberList> {
      const { files, warnings } = await choice();
      return { files: files.map(({ name, size }) => ({ name, size })), warnings };
    },
    async read(index, offset) {
      if (cursor?.index !== index || cursor.at !== offset) {
        cursor = { index, at: 0, pieces: iterate((await choice()).files[index]?.pieces() ?? []) };
      }
      const kept: Uint8Array[] = [];
      let isLast = false;
      while (!isLast && cursor.at < offset + PIECE_BYTES) {
        const { done = false, value = new Uint8Array() } = await cursor.pieces.next();
        if (cursor.at + value.length > offset) kept.push(value.subarray(Math.max(0, offset - cursor.at)));
        cursor.at += value.length;
        isLast = done;
      }
      return { bytes: await new Blob(kept).bytes(), isLast };
    },
  };
}

function choose(found: Packed[]): { files: Packed[]; warnings: string[] } {
  const distinct = distinguisher();
  const files = found.flatMap((file) => {
    // A name could lead out of its folder, were the library ever written to a disk.
    const parts = file.name
      .split(/[/\\]/)
      .map(cleanLine)
      .filter((part) => !/^\.{0,2}$/.test(part));
    return parts.some(isClutter) ? [] : { ...file, name: distinct(shorten(parts.join("/") || "file")) };
  });
  const byObstacle = Map.groupBy(files, obstacleTo);
  const warnings = [...byObstacle].flatMap(([obstacle, ofKind]) =>
    obstacle ? `Not read (${obstacle}): ${listed(ofKind.map(({ name }) => name))}.` : [],
  );
  return { files: byObstacle.get(undefined) ?? [], warnings };
}

function obstacleTo({ name, size, obstacle }: Packed): string | undefined {
  if (size > LARGEST_MEMBER) return "over the limit of 64 MB";
  if (obstacle) return obstacle;
  if (size === 0) return "empty";
  return UNREAD_PICTURES.includes(extensionOf(name)) ? "a kind of picture that isn't supported" : nonDocumentKind(name);
}

/** The end of a long name is what tells files apart. */
const shorten = (name: string): string =>
  name.length > LONGEST_NAME ? `…${name.slice(characterStart(name, name.length - LONGEST_NAME))}` : name;

/** Gives a function that makes the second "scan.pdf" into "scan (2).pdf". */
function distinguisher(): (name: string) => string {
  const uses = new Map<string, number>();
  return (name) => {
    const stem = name.slice(0, name.length - extensionOf(name).length);
    let candidate = name;
    for (let count = uses.get(name) ?? 0; uses.has(candidate); uses.set(name, count)) {
      candidate = `${stem} (${++count})${name.slice(stem.length)}`;
    }
    uses.set(candidate, 1);
    return candidate;
  };
}
