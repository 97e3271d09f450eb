import type { Services } from "../services.ts";
import { findCollection, type StoredCollection } from "../store/collections.ts";

const caches = new WeakMap<Services, Map<string, StoredCollection>>();

/** Thrown by a search that finds its copy of the collection out of date. */
export class StaleCollection extends Error {}

/** A change is rare, so more than a few in the course of one search would be a fault. */
const ATTEMPTS = 5;

/**
 * Gives `use` the collection as this isolate last saw it, which saves a search one of its two trips to D1. `use`
 * checks the copy when it reads its passages, and is run again with a new one if it throws `StaleCollection`.
 */
export async function withCollection<Result>(
  services: Services,
  name: string,
  use: (collection: StoredCollection) => Promise<Result>,
): Promise<Result | null> {
  const cache = caches.get(services) ?? new Map<string, StoredCollection>();
  caches.set(services, cache);
  for (let attempt = 1; ; attempt++) {
    const collection = cache.get(name) ?? (await findCollection(services.db, name));
    if (!collection) return null;
    // Without vectors, a search reports why embedding has paused, and that changes under one version.
    if (collection.active) cache.set(name, collection);
    try {
      return await use(collection);
    } catch (error) {
      cache.delete(name);
      if (!(error instanceof StaleCollection) || attempt === ATTEMPTS) throw error;
    }
  }
}
