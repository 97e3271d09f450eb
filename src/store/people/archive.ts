import type { ArchivedMember, ArchivedPerson } from "../../api/archive.ts";
import { all, forRows, transact } from "../sql.ts";
import { HAS_WAY_IN } from "./people.ts";

/** Those who have a role in the collection, or a conversation there. */
export function exportMembers(db: D1Database, collectionId: number): Promise<ArchivedMember[]> {
  const sql = `SELECT id, name, role FROM people LEFT JOIN members ON person_id = id AND collection_id = ?1
    WHERE role IS NOT NULL OR id IN (SELECT person_id FROM conversations WHERE collection_id = ?1) ORDER BY id`;
  return all(db.prepare(sql).bind(collectionId));
}

/** Those who are here already stay as they are. */
export async function restorePeople(db: D1Database, people: ArchivedPerson[]): Promise<void> {
  const sql = `INSERT OR IGNORE INTO people (id, name, created_at)
    SELECT value ->> 'id', value ->> 'name', ?2 FROM json_each(?1)`;
  await transact(db, forRows(db, sql, people, new Date().toISOString()));
}

/** In a collection that was here before, whoever can sign in gains no role: the owner may have withdrawn it since. */
export async function restoreMembers(
  db: D1Database,
  collection: { name: string; isNew: boolean },
  members: ArchivedMember[],
): Promise<void> {
  await restorePeople(db, members);
  const sql = `INSERT OR IGNORE INTO members (person_id, collection_id, role)
    SELECT p.id, c.id, value ->> 'role' FROM json_each(?1) JOIN people p ON p.id = value ->> 'id', collections c
    WHERE c.name = ?2 AND (?3 OR NOT ${HAS_WAY_IN})`;
  const granted = members.filter(({ role }) => role !== null);
  await transact(db, forRows(db, sql, granted, collection.name, collection.isNew));
}
