import type { Services } from "../services.ts";
import {
  deleteDocuments,
  deletedCollections,
  discardedRevisions,
  emptyCollection,
  purgeCollection,
  purgeRevisions,
} from "../store/documents/deletion.ts";
import { orphansOf } from "../store/documents/members.ts";
import { deleteLooseObjects } from "../store/files/originals.ts";
import { deleteGeneration, listGenerations } from "../store/indexing/generations.ts";
import type { Indexes } from "./indexes.ts";
import { AT_ONCE, WHEN_WOKEN } from "./lane.ts";

const REVISIONS_AT_ONCE = 1000;
const CHUNKS_AT_ONCE = 20_000;
const DROPS_AT_ONCE = 3;

/**
 * Purges what has been deleted or replaced, and gives the time at which there will be more. D1's record of a thing goes
 * last, because it is all that leads to the rest after a crash.
 */
export async function sweep(services: Services, indexes: Indexes): Promise<number> {
  const { db } = services;
  const collections = await deletedCollections(db);
  const generations = await listGenerations(db);
  const retired = generations.filter(({ state }) => state === "retired");
  let isMoreLeft = Math.max(retired.length, collections.length) > DROPS_AT_ONCE;
  for (const generation of retired.slice(0, DROPS_AT_ONCE)) {
    if (indexes.canReach(generation)) await services.vectors(generation.backend).drop(generation);
    if (await deleteGeneration(db, generation.id)) isMoreLeft = true;
  }
  for (const id of collections.slice(0, DROPS_AT_ONCE)) {
    if (await emptyCollection(db, id)) {
      isMoreLeft = true;
      continue;
    }
    await services.keywords(id).drop();
    await purgeCollection(db, id);
  }

  const discarded = await discardedRevisions(db, REVISIONS_AT_ONCE, CHUNKS_AT_ONCE);
  const orphans = await orphansOf(
    db,
    discarded.map(({ revision }) => revision),
  );
  if (orphans.length > 0) await deleteDocuments(db, orphans);
  // A deleted collection's indexes go whole.
  const indexed = discarded.filter(({ chunks, collectionId }) => chunks > 0 && !collections.includes(collectionId));
  for (const [collectionId, revisions] of Map.groupBy(indexed, (revision) => revision.collectionId)) {
    await services.keywords(collectionId).remove(revisions);
    for (const generation of generations) {
      if (generation.collectionId !== collectionId || generation.state === "retired" || !indexes.canReach(generation))
        continue;
      await services.vectors(generation.backend).remove(generation, revisions);
    }
  }
  await purgeRevisions(
    db,
    discarded.map(({ revision }) => revision),
  );

  const nextExpiry = await deleteLooseObjects(services);
  return isMoreLeft || discarded.length > 0 ? AT_ONCE : (nextExpiry ?? WHEN_WOKEN);
}
