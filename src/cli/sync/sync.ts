import { realpathSync } from "node:fs";
import { hostname } from "node:os";
import type { Document } from "../../api/documents.ts";
import { extensionOf } from "../../text/file-kinds.ts";
import type { Client } from "../client/client.ts";
import { causeOf, codeOf, Failure } from "../failure.ts";
import { untilIndexed } from "../files/indexing.ts";
import { failureOf } from "../files/report.ts";
import { fileSource, type Sent, upload } from "../files/upload.ts";
import { type Listing, type Omission, UNASKED_ARCHIVE, unreadable, type WalkOptions, walk } from "../files/walk.ts";
import { withProgress } from "../output/progress.ts";
import { copiesOf } from "./copies.ts";
import { warnOfLostCorrections } from "./corrections.ts";
import { Hashes } from "./hashes.ts";
import { holdBack } from "./missing-drive.ts";
import { type HashedFile, type Plan, planSync } from "./plan.ts";

export interface SyncOptions extends WalkOptions {
  dryRun?: boolean;
  force?: boolean;
  adopt?: boolean;
  retryFailed?: boolean;
}

/** What a sync did or, in a dry run, would do. */
export interface Outcome {
  dryRun: boolean;
  added: string[];
  updated: string[];
  renamed: { from: string; to: string }[];
  deleted: string[];
  unchanged: number;
  failed: Omission[];
  skipped: Omission[];
  /** Files that the collection now has twice. */
  copies: Omission[];
  /** Why documents whose files are missing were kept. */
  kept: string | null;
  /** Those that were sent or renamed, or aren't ready. */
  documents: Document[];
}

/** Makes the collection mirror the folder. If it is interrupted, the next run does the rest. */
export async function sync(client: Client, folder: string, options: SyncOptions): Promise<Outcome> {
  const root = locate(folder);
  const origin = originOf(root);
  const existing = await client.documents();
  const listing = walk(root, options);
  const { files, unknown } = await hashFiles(listing, origin);
  // An archive that an earlier sync took isn't missing just because this one passes over it.
  const unseen = [...unknown, ...listing.skipped.filter(({ reason }) => reason === UNASKED_ARCHIVE)];
  const plan = planSync(files, existing, { ...options, origin, unknown: unseen.map(({ path }) => path) });
  const held = options.force ? null : holdBack(plan, listing);
  const kept = new Set(held?.documents);
  plan.remove = plan.remove.filter((document) => !kept.has(document));

  const unfinished = plan.unchanged.filter(({ status }) => status !== "ready");
  const { documents, failures } = options.dryRun
    ? { documents: unfinished, failures: [] }
    : await apply(client, plan, origin, unfinished);
  warnOfLostCorrections(plan.remove);
  const failed = [
    ...unknown,
    ...plan.conflicts,
    ...failures,
    ...documents.filter(({ status }) => status === "failed").map(failureOf),
  ];
  const failedPaths = new Set(failed.map(({ path }) => path));
  const succeeded = (items: { path: string }[]): string[] =>
    items.map(({ path }) => path).filter((path) => !failedPaths.has(path));
  return {
    dryRun: options.dryRun ?? false,
    added: succeeded(plan.add),
    updated: succeeded(plan.update),
    renamed: plan.rename.map(({ document, path }) => ({ from: document.path, to: path })),
    deleted: plan.remove.map(({ path }) => path),
    unchanged: succeeded(plan.unchanged).length,
    failed,
    skipped: listing.skipped,
    copies: copiesOf(files, existing, origin),
    kept: held?.reason ?? null,
    documents,
  };
}

function locate(folder: string): string {
  try {
    return realpathSync.native(folder);
  } catch (cause) {
    throw new Failure(`Can't read the folder ${folder}: ${causeOf(cause)}. Nothing was changed.`, {
      code: "unreadable_folder",
    });
  }
}

/** Two machines may have different folders at one path. A host's domain changes with the network, so it is left out. */
const originOf = (root: string): string =>
  `${hostname().replace(/\..*/, "").toLowerCase()}:${root}`.replace(/\p{Cc}/gu, "\ufffd").normalize("NFC");

function hashFiles(listing: Listing, origin: string): Promise<{ files: HashedFile[]; unknown: Omission[] }> {
  return withProgress("Comparing", listing.files.length, async (progress) => {
    const hashes = new Hashes(origin);
    const files = new Map<string, HashedFile>();
    const unknown = [...listing.unreadable];
    for (const [index, file] of listing.files.entries()) {
      const { path } = file;
      try {
        if (files.has(path)) throw new Error("another file's name differs from it only in how it is encoded");
        files.set(path, { ...file, sha256: hashes.of(file) });
      } catch (cause) {
        if (codeOf(cause) !== "ENOENT") unknown.push(unreadable(path, cause));
      }
      progress.update(index + 1);
    }
    hashes.save();
    return { files: [...files.values()], unknown };
  });
}

async function apply(client: Client, plan: Plan, origin: string, unfinished: Document[]): Promise<Sent> {
  const renamed = await rename(client, plan);
  const sent = await upload(client, [...plan.add, ...plan.update].map(fileSource), { origin });
  const documents = await untilIndexed(client, [...unfinished, ...renamed, ...sent.documents]);
  // Last, so that a file that was both moved and edited finds the vectors of its old passages still there.
  await client.deleteDocuments(plan.remove);
  return { documents, failures: sent.failures };
}

async function rename(client: Client, { rename, inTheWay }: Plan): Promise<Document[]> {
  if (rename.length === 0) return [];
  const move = ({ id }: Document, path: string): Promise<Document> =>
    client.json("PATCH", `/api/documents/${id}`, { json: { path } });
  return withProgress("Renaming", rename.length, async (progress) => {
    for (const document of inTheWay) await move(document, `moving-${document.id}${extensionOf(document.path)}`);
    const renamed: Document[] = [];
    for (const { document, path } of rename) progress.update(renamed.push(await move(document, path)));
    return renamed;
  });
}
