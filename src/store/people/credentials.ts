import type { SignedIn } from "../../api/session.ts";
import { sha256 } from "../../hash.ts";
import { LISTED, transact } from "../sql.ts";
import { ROLES_JSON } from "./people.ts";

/** Tells a person's secret from the owner's without a look in D1, and lets a scanner find one that has leaked. */
const PREFIX = "carrel_";
/** Of a person's invitations, and of their sessions. Beyond that, those nearest their end go. */
const MOST_KEPT = 50;

export type Proof = { kind: "token" | "session"; secret: string } | { kind: "email"; email: string };

export interface Proven {
  person: SignedIn;
  /** Of a session. */
  endsAt: number | null;
  /** The collection of each document that was asked about and exists. */
  homes: Map<string, string>;
}

export const isPersonalSecret = (text: string): boolean => text.startsWith(PREFIX);

const newSecret = (): string => PREFIX + crypto.getRandomValues(new Uint8Array(32)).toHex();

/** All that a request's access depends on, in one read. Nothing is cached, so that a removal holds at once. */
export async function prove(db: D1Database, proof: Proof, documentIds: string[] = []): Promise<Proven | null> {
  const homes = `(SELECT json_group_array(json_array(d.id, c.name))
    FROM documents d JOIN collections c ON c.id = d.collection_id WHERE d.id IN ${LISTED})`;
  const select = `SELECT p.id, p.name, ${ROLES_JSON} AS roles, ${homes} AS homes`;
  const ids = JSON.stringify(documentIds);
  const statement =
    proof.kind === "email"
      ? db.prepare(`${select}, NULL AS endsAt FROM people p WHERE email = ?2`).bind(ids, proof.email)
      : db
          .prepare(`${select}, ends_at AS endsAt FROM credentials JOIN people p ON p.id = person_id
            WHERE hash = ?2 AND kind = ?3 AND (ends_at IS NULL OR ends_at > ?4)`)
          .bind(ids, await sha256(proof.secret), proof.kind, Date.now());
  const row = await statement.first<Record<"id" | "name" | "roles" | "homes", string> & Pick<Proven, "endsAt">>();
  if (!row) return null;
  const person = { id: row.id, name: row.name, roles: JSON.parse(row.roles) };
  return { person, endsAt: row.endsAt, homes: new Map(JSON.parse(row.homes)) };
}

const INSERT = `INSERT INTO credentials (hash, person_id, kind, ends_at) SELECT ?1, id, ?3, ?4 FROM people WHERE id = ?2`;

/** Ends their sessions and invitations too, since whoever had the old token could have made those. */
export async function replaceToken(db: D1Database, personId: string): Promise<string> {
  const secret = newSecret();
  await transact(db, [
    db.prepare("DELETE FROM credentials WHERE person_id = ?").bind(personId),
    db.prepare(INSERT).bind(await sha256(secret), personId, "token", null),
  ]);
  return secret;
}

export async function issue(
  db: D1Database,
  personId: string,
  kind: "invitation" | "session",
  endsAt: number,
): Promise<string> {
  const secret = newSecret();
  const surplus = `SELECT hash FROM credentials WHERE person_id = ? AND kind = ?
    ORDER BY ends_at DESC LIMIT -1 OFFSET ${MOST_KEPT - 1}`;
  await transact(db, [
    db.prepare(`DELETE FROM credentials WHERE ends_at <= ? OR hash IN (${surplus})`).bind(Date.now(), personId, kind),
    db.prepare(INSERT).bind(await sha256(secret), personId, kind, endsAt),
  ]);
  return secret;
}

/** Turns an invitation into a session, and gives its secret. It is one statement, so only one of two browsers wins. */
export async function redeem(db: D1Database, invitation: string, endsAt: number): Promise<string | null> {
  const secret = newSecret();
  const { meta } = await db
    .prepare(`UPDATE credentials SET hash = ?, kind = 'session', ends_at = ?
      WHERE hash = ? AND kind = 'invitation' AND ends_at > ?`)
    .bind(await sha256(secret), endsAt, await sha256(invitation), Date.now())
    .run();
  return meta.changes > 0 ? secret : null;
}

/** One that has ended stays so. */
export async function setSessionEnd(db: D1Database, secret: string, endsAt: number): Promise<void> {
  await db
    .prepare("UPDATE credentials SET ends_at = ? WHERE hash = ? AND kind = 'session' AND ends_at > ?")
    .bind(endsAt, await sha256(secret), Date.now())
    .run();
}
