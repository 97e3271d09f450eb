import type { HistoryMessage, Source } from "../../api/chat.ts";
import type { Turn } from "../../api/conversations.ts";
import type { Passage } from "../../api/search.ts";
import { withVerdict } from "../../api/verdicts.ts";
import { inGroups } from "../../groups.ts";
import { all, forRows, LISTED } from "../sql.ts";
import { deleteTurns, forgetMissingDocuments } from "./forget.ts";

type Role = "cited" | "offered" | "dropped";
type PassageRow = { turn_id: string; position: number; role: Role; passage: string };
type Content = Omit<Turn, "sources"> & { sourceCount: number };

/** Keeps a row under D1's 2 MB. */
const LONGEST_RECORDED_PROMPT = 400_000;
const CHARACTERS_AT_ONCE = 1_500_000;

/** Writes a turn at the end of its conversation. */
export function insertTurn(db: D1Database, conversationId: string, id: string, turn: Turn): D1PreparedStatement[] {
  const insert = `INSERT INTO turns (id, conversation_id, position, content)
    SELECT ?1, id, (SELECT coalesce(max(position) + 1, 0) FROM turns WHERE conversation_id = ?2), ?3
    FROM conversations WHERE id = ?2`;
  return [db.prepare(insert).bind(id, conversationId, contentOf(turn)), ...insertPassages(db, id, turn)];
}

/** Fills in a turn that was written with only its question, unless it has been dropped meanwhile. */
export async function completeTurn(db: D1Database, id: string, turn: Turn): Promise<void> {
  await db.batch([
    db.prepare("UPDATE turns SET content = ?2 WHERE id = ?1").bind(id, contentOf(turn)),
    ...insertPassages(db, id, turn),
  ]);
}

export async function dropTurns(db: D1Database, conversationId: string, from: number): Promise<void> {
  await db.batch(deleteTurns(db, "conversation_id = ?1 AND position >= ?2", conversationId, from));
}

/** A few at a time, because a conversation has no longest length. */
export async function* readTurns(db: D1Database, conversationId: string): AsyncGenerator<Turn> {
  const sql = `SELECT id, length(content) + (SELECT total(length(passage)) FROM turn_passages WHERE turn_id = id) AS size
    FROM turns WHERE conversation_id = ? ORDER BY position`;
  const sizes = await all<{ id: string; size: number }>(db.prepare(sql).bind(conversationId));
  for (const group of inGroups(sizes, ({ size }) => size, CHARACTERS_AT_ONCE))
    yield* await turnsById(db, JSON.stringify(group.map(({ id }) => id)));
}

async function turnsById(db: D1Database, ids: string): Promise<Turn[]> {
  const selects = [
    `SELECT id, content FROM turns WHERE id IN ${LISTED} ORDER BY position`,
    `SELECT turn_id, position, role, passage FROM turn_passages WHERE turn_id IN ${LISTED} ORDER BY turn_id, position`,
  ];
  const rows = (await db.batch(selects.map((sql) => db.prepare(sql).bind(ids)))).map(({ results }) => results);
  const [turns, passages] = rows as [{ id: string; content: string }[], PassageRow[]];
  const byTurn = Map.groupBy(passages, (row) => row.turn_id);
  return turns.map(({ id, content }) => {
    const { sourceCount, ...turn }: Content = JSON.parse(content);
    const sources: (Source | null)[] = Array(sourceCount).fill(null);
    for (const { position, role, passage } of byTurn.get(id) ?? []) {
      if (role === "dropped") turn.trace.dropped.push(JSON.parse(passage));
      else sources[position] = JSON.parse(passage);
    }
    return { ...turn, sources, citations: turn.citations.map(withVerdict) };
  });
}

export interface History {
  messages: HistoryMessage[];
  /** The passages that the last answer with any drew on. */
  cited: Pick<Passage, "id" | "documentId">[];
}

/** The latest turns as messages, oldest first. An erased or empty answer is left out. */
export async function readHistory(db: D1Database, conversationId: string, turns: number): Promise<History> {
  const { results } = await db
    .prepare(
      `SELECT content ->> 'question' AS question,
         iif(content ->> 'status' = 'erased', '', content ->> 'answer') AS answer,
         (SELECT json_group_array(json_object('id', passage ->> 'id', 'documentId', document_id)) FROM turn_passages
           WHERE turn_id = turns.id AND role = 'cited') AS cited
       FROM turns WHERE conversation_id = ? ORDER BY position DESC LIMIT ?`,
    )
    .bind(conversationId, turns)
    .all<{ question: string; answer: string; cited: string }>();
  const messages = results.toReversed().flatMap(({ question, answer }): HistoryMessage[] => [
    { role: "user", content: question },
    { role: "assistant", content: answer },
  ]);
  return {
    messages: messages.filter(({ content }) => content),
    cited: JSON.parse(results.find(({ cited }) => cited !== "[]")?.cited ?? "[]"),
  };
}

function contentOf({ sources, trace, ...turn }: Turn): string {
  const fitsInRow = trace.messages.reduce((sum, { content }) => sum + content.length, 0) <= LONGEST_RECORDED_PROMPT;
  const recorded = { ...trace, dropped: [], messages: fitsInRow ? trace.messages : [] };
  return JSON.stringify({ ...turn, trace: recorded, sourceCount: sources.length } satisfies Content);
}

function insertPassages(db: D1Database, turnId: string, turn: Turn): D1PreparedStatement[] {
  // A model's answer that wasn't checked, or that no passage was found to back, may have drawn on any of them.
  const isUnaccounted = turn.model !== null && turn.citations.length === 0 && turn.answer !== "";
  const cited = new Set(turn.citations.map(({ source }) => source - 1));
  const roleAt = (position: number): Role => {
    if (position >= turn.sources.length) return "dropped";
    return isUnaccounted || cited.has(position) ? "cited" : "offered";
  };
  const passages: (Passage | null)[] = [...turn.sources, ...turn.trace.dropped];
  const rows = passages.flatMap((passage, position) =>
    passage ? [{ position, role: roleAt(position), passage }] : [],
  );
  const insert = `INSERT INTO turn_passages (turn_id, position, document_id, role, passage)
    SELECT ?2, value ->> 'position', value ->> '$.passage.documentId', value ->> 'role', value -> 'passage'
    FROM json_each(?1) WHERE EXISTS (SELECT 1 FROM turns WHERE id = ?2)`;
  return rows.length > 0 ? [...forRows(db, insert, rows, turnId), ...forgetMissingDocuments(db, turnId)] : [];
}
