// What a request names, for the routes that share it.
import { z } from "@hono/zod-openapi";
import type { Context } from "hono";
import { CollectionName } from "../api/common.ts";
import type { Person } from "../api/people.ts";
import { CarrelError } from "../errors.ts";
import { findCollection, listCollections, type StoredCollection } from "../store/collections.ts";
import { findPerson } from "../store/people/people.ts";
import type { AppEnv } from "./context.ts";

export const CollectionParameter = z.object({ name: CollectionName });

export const DocumentId = z.object({ id: z.string().max(200) });

export async function visibleCollections({ var: { services, access } }: Context<AppEnv>): Promise<StoredCollection[]> {
  return access.visible(await listCollections(services.db), ({ name }) => name);
}

export async function existingCollection(db: D1Database, name: string): Promise<StoredCollection> {
  const collection = await findCollection(db, name);
  if (collection) return collection;
  throw new CarrelError(
    404,
    "collection_not_found",
    `There is no collection named ${name}. The first upload to it creates it.`,
  );
}

export async function existingPerson(db: D1Database, id: string): Promise<Person> {
  const person = await findPerson(db, id);
  if (person) return person;
  throw new CarrelError(404, "person_not_found", "There is no person with this id. /api/people lists them.");
}

export const noSuchDocument = (): CarrelError =>
  new CarrelError(
    404,
    "document_not_found",
    "There is no document with this id. It may have been deleted: list /api/documents.",
  );
