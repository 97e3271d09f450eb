import { Corrections, type DocumentChange, LONGEST_PATH } from "../api/documents.ts";
import { CarrelError } from "../errors.ts";
import type { Services } from "../services.ts";
import { amendDocument } from "../store/documents/amending.ts";
import { documentFacts, memberFacts, type ShownRow } from "../store/documents/descriptions.ts";
import { isMember } from "../store/documents/members.ts";
import { show } from "./describing/shown.ts";

const MOST_TRIES = 10;

/** Renames or corrects a document. A change that changes nothing starts no work. */
export async function changeDocument(services: Services, id: string, change: DocumentChange): Promise<void> {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const revisions = await documentFacts(services.db, id);
    const [was] = revisions;
    if (!was) return;
    const next = { path: change.path ?? was.path, corrections: merged(was.corrections, change) };
    if (next.path === was.path && JSON.stringify(next.corrections) === JSON.stringify(was.corrections)) return;
    const shown = revisions.map((facts) => ({ id: facts.id, ...show({ ...facts, ...next }) }));
    const moved = next.path === was.path ? [] : await movedMembers(services.db, id, was.path, next.path);
    const outcome = await amendDocument(services.db, id, was, next, [...shown, ...moved]);
    if (outcome === "done") return services.ingestor().wake();
    if (outcome === "taken") {
      throw new CarrelError(
        409,
        "path_taken",
        `The collection has a document at ${next.path} already${moved.length > 0 ? ", or where one of the files in it would go" : ""}. Delete that one, or choose another path.`,
      );
    }
  }
  throw new CarrelError(409, "changed_meanwhile", "Other requests keep changing this document. Try again.");
}

/** How a document's members are shown once it has moved, since a path can give a date. */
async function movedMembers(db: D1Database, id: string, from: string, to: string): Promise<ShownRow[]> {
  if (await isMember(db, id)) {
    const message =
      "This file is inside a mail or an archive, and moves only with it. Rename that, or correct the title.";
    throw new CarrelError(409, "inside_container", message);
  }
  return (await memberFacts(db, id)).map((facts) => {
    const path = to + facts.path.slice(from.length);
    if (path.length > LONGEST_PATH) {
      throw new CarrelError(400, "invalid_request", "This path would be too long for the files in it. Shorten it.");
    }
    return { id: facts.id, ...show({ ...facts, path }) };
  });
}

function merged(old: Corrections, { date = old.date, title = old.title, metadata }: DocumentChange): Corrections {
  const fields = metadata === null ? {} : { ...old.metadata, ...metadata };
  if (!Corrections.shape.metadata.safeParse(fields).success) {
    throw new CarrelError(
      400,
      "invalid_request",
      "This document's corrected metadata would be too long. Withdraw it with `metadata: null`, and send less.",
    );
  }
  return {
    ...(date && { date }),
    ...(title && { title }),
    ...(Object.keys(fields).length > 0 && { metadata: fields }),
  };
}
