import type { ArchivedConversation } from "../../api/archive.ts";
import type { ConversationList, ConversationSummary, Turn } from "../../api/conversations.ts";
import type { Passage } from "../../api/search.ts";
import { CarrelError } from "../../errors.ts";
import { createCollection } from "../collections.ts";
import { lowered } from "../lowered.ts";
import { all } from "../sql.ts";
import { deleteTurns } from "./forget.ts";
import { insertTurn } from "./turns.ts";

const COLUMNS = "v.id, c.name AS collection, v.title, v.created_at AS createdAt, v.updated_at AS updatedAt";
const CONVERSATIONS = "conversations v JOIN collections c ON c.id = v.collection_id AND c.name IS NOT NULL";
/** Of one person, or with null of the owner. */
const SUMMARIES = `SELECT ${COLUMNS} FROM ${CONVERSATIONS} WHERE v.person_id IS ?`;

interface Page {
  cursor?: string;
  find?: string;
  limit: number;
}

export function findConversation(
  db: D1Database,
  personId: string | null,
  id: string,
): Promise<ConversationSummary | null> {
  return db.prepare(`${SUMMARIES} AND v.id = ?`).bind(personId, id).first<ConversationSummary>();
}

export async function listConversations(
  db: D1Database,
  personId: string | null,
  collection: string,
  { cursor, limit, find }: Page,
): Promise<ConversationList> {
  const [updatedAt, id = ""] = cursor?.split("_") ?? [];
  const said = lowered("(t.content ->> 'question') || char(10) || (t.content ->> 'answer')", find);
  const { results } = await db
    .prepare(
      `${SUMMARIES} AND c.name = ?2 AND (v.updated_at, v.id) < (?3, ?4)
        AND (?6 IS NULL OR instr(${lowered("v.title", find)}, ?6)
          OR EXISTS (SELECT 1 FROM turns t WHERE t.conversation_id = v.id AND instr(${said}, ?6)))
        ORDER BY v.updated_at DESC, v.id DESC LIMIT ?5`,
    )
    .bind(personId, collection, updatedAt || "9999", id, limit + 1, find?.normalize().toLowerCase() || null)
    .all<ConversationSummary>();
  const last = results.length > limit ? results[limit - 1] : undefined;
  return { conversations: results.slice(0, limit), cursor: last ? `${last.updatedAt}_${last.id}` : null };
}

/** Adds a turn to a conversation. With `opening`, it is the first, and the conversation is created. */
export async function appendTurn(
  db: D1Database,
  ids: { conversation: string; turn: string },
  turn: Turn,
  opening?: { collection: string; personId: string | null; title: string },
): Promise<void> {
  // A person may have been removed since their request was let in.
  const open = `INSERT INTO conversations (id, collection_id, title, created_at, updated_at, person_id)
    SELECT ?1, id, ?3, ?4, ?4, ?5 FROM collections WHERE name = ?2 AND (?5 IS NULL OR ?5 IN (SELECT id FROM people))`;
  const statements = opening
    ? [
        createCollection(db, opening.collection),
        db.prepare(open).bind(ids.conversation, opening.collection, opening.title, turn.askedAt, opening.personId),
      ]
    : [db.prepare("UPDATE conversations SET updated_at = ? WHERE id = ?").bind(turn.askedAt, ids.conversation)];
  await db.batch([...statements, ...insertTurn(db, ids.conversation, ids.turn, turn)]);
}

export async function renameConversation(db: D1Database, id: string, title: string): Promise<void> {
  await db.prepare("UPDATE conversations SET title = ? WHERE id = ?").bind(title, id).run();
}

export async function deleteConversation(db: D1Database, id: string): Promise<void> {
  await db.batch([
    ...deleteTurns(db, "conversation_id = ?1", id),
    db.prepare("DELETE FROM conversations WHERE id = ?").bind(id),
  ]);
}

/** A collection's conversations after the id `after`, for an archive. */
export function conversationsAfter(
  db: D1Database,
  collectionId: number,
  after: string,
  limit: number,
): Promise<Omit<ArchivedConversation, "turns">[]> {
  const sql = `SELECT ${COLUMNS}, v.person_id AS personId FROM ${CONVERSATIONS}
    WHERE c.id = ? AND v.id > ? ORDER BY v.id LIMIT ?`;
  return all(db.prepare(sql).bind(collectionId, after, limit));
}

/** Some of an archived conversation's turns, after `first` earlier ones. */
export interface ConversationPart {
  turns: Turn[];
  first: number;
  last: boolean;
}

/**
 * Restores a conversation, unless the collection already has it. Until its last part it is stored under the negative of
 * the collection's id, where nothing shows it. Its documents must be there first: a passage whose document is missing is
 * forgotten. `documentIds` gives the new id of each document whose id has changed.
 */
export async function restoreConversation(
  db: D1Database,
  collectionId: number,
  conversation: Omit<ArchivedConversation, "turns">,
  { turns, first, last }: ConversationPart,
  documentIds: ReadonlyMap<string, string>,
): Promise<void> {
  // An archive may be restored beside the collection that it came from, which keeps the original id.
  const copyId = `${conversation.id.slice(0, 36)}-${collectionId}`;
  const select = `SELECT id, collection_id AS home, (SELECT count(*) FROM turns WHERE conversation_id = v.id) AS turns
    FROM conversations v WHERE id IN (?, ?)`;
  const taken = await all<{ id: string; home: number; turns: number }>(
    db.prepare(select).bind(conversation.id, copyId),
  );
  if (taken.some(({ home }) => home === collectionId)) return;
  const begun = taken.find(({ home }) => home === -collectionId);
  if (first > (begun?.turns ?? 0))
    throw new CarrelError(409, "part_missing", "This conversation's earlier turns aren't here. Import it again.");
  const id = begun?.id ?? (taken.length > 0 ? copyId : conversation.id);

  const idHere = (documentId: string): string => documentIds.get(documentId) ?? documentId;
  const moved = <T extends Passage>(passage: T): T => ({
    ...passage,
    documentId: idHere(passage.documentId),
    alsoIn: passage.alsoIn?.map((copy) => ({ ...copy, documentId: idHere(copy.documentId) })),
  });
  const inserts = turns.flatMap(({ sources, trace, ...turn }) =>
    insertTurn(db, id, crypto.randomUUID(), {
      ...turn,
      sources: sources.map((source) => source && moved(source)),
      trace: { ...trace, dropped: trace.dropped.map(moved) },
    }),
  );
  const { title, createdAt, updatedAt, personId = null } = conversation;
  const put =
    "REPLACE INTO conversations (id, collection_id, title, created_at, updated_at, person_id) VALUES (?, ?, ?, ?, ?, ?)";
  await db.batch([
    db.prepare(put).bind(id, last ? collectionId : -collectionId, title, createdAt, updatedAt, personId),
    ...deleteTurns(db, "conversation_id = ?1 AND position >= ?2", id, first),
    ...inserts,
  ]);
}
