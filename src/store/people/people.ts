import type { MemberRole, NewPerson, Person, PersonChange } from "../../api/people.ts";
import { deleteTurns } from "../conversations/forget.ts";
import { all, transact } from "../sql.ts";

/** The roles of the person `p`, as JSON. */
export const ROLES_JSON = `(SELECT json_group_array(json_object('collection', c.name, 'role', m.role) ORDER BY m.rowid)
  FROM members m JOIN collections c ON c.id = m.collection_id AND c.name IS NOT NULL WHERE m.person_id = p.id)`;

/** Holds if anyone could sign in as the person `p`. */
export const HAS_WAY_IN = "(p.email IS NOT NULL OR EXISTS (SELECT 1 FROM credentials WHERE person_id = p.id))";

const SELECT = `SELECT id, name, email, created_at AS createdAt, ${ROLES_JSON} AS roles, ${HAS_WAY_IN} AS hasWayIn
  FROM people p`;

type Row = Omit<Person, "roles" | "hasWayIn"> & { roles: string; hasWayIn: number };

const fromRow = (row: Row): Person => ({ ...row, roles: JSON.parse(row.roles), hasWayIn: Boolean(row.hasWayIn) });

export async function listPeople(db: D1Database): Promise<Person[]> {
  return (await all<Row>(db.prepare(`${SELECT} ORDER BY name COLLATE NOCASE, created_at`))).map(fromRow);
}

export async function findPerson(db: D1Database, id: string): Promise<Person | null> {
  const row = await db.prepare(`${SELECT} WHERE id = ?`).bind(id).first<Row>();
  return row && fromRow(row);
}

/** Gives the new id, or null if someone has that email address. */
export function addPerson(db: D1Database, { name, email }: NewPerson): Promise<string | null> {
  return db
    .prepare("INSERT OR IGNORE INTO people (id, name, email, created_at) VALUES (?, ?, ?, ?) RETURNING id")
    .bind(crypto.randomUUID(), name, email ?? null, new Date().toISOString())
    .first("id");
}

/** Says whether it was done, which it isn't if someone else has that email address. */
export async function changePerson(db: D1Database, id: string, { name, email }: PersonChange): Promise<boolean> {
  const sql = "UPDATE OR IGNORE people SET name = coalesce(?2, name), email = iif(?3, ?4, email) WHERE id = ?1";
  const { meta } = await db
    .prepare(sql)
    .bind(id, name ?? null, email !== undefined, email ?? null)
    .run();
  return meta.changes > 0;
}

/** Their roles, credentials and conversations go with them, in one transaction. */
export async function removePerson(db: D1Database, id: string): Promise<void> {
  await transact(db, [
    ...deleteTurns(db, "conversation_id IN (SELECT id FROM conversations WHERE person_id = ?1)", id),
    db.prepare("DELETE FROM conversations WHERE person_id = ?").bind(id),
    db.prepare("DELETE FROM people WHERE id = ?").bind(id),
  ]);
}

export async function grantRole(db: D1Database, id: string, collectionId: number, role: MemberRole): Promise<void> {
  const sql = `INSERT INTO members (person_id, collection_id, role)
    SELECT p.id, c.id, ?3 FROM people p, collections c WHERE p.id = ?1 AND c.id = ?2
    ON CONFLICT DO UPDATE SET role = excluded.role`;
  await db.prepare(sql).bind(id, collectionId, role).run();
}

export async function withdrawRole(db: D1Database, id: string, collectionId: number): Promise<void> {
  await db.prepare("DELETE FROM members WHERE person_id = ? AND collection_id = ?").bind(id, collectionId).run();
}
