import { forRows, LISTED } from "../sql.ts";

/** Each may have a hundred passages. */
const TURNS_AT_ONCE = 200;
const ERASED_ANSWER = "This answer was erased, because it drew on a document that has been deleted.";

/**
 * Takes the documents' passages out of every stored turn, with whatever may repeat them. The questions stay. These
 * statements belong in the batch that deletes the documents.
 */
export function forgetDocuments(db: D1Database, documentIds: string[]): D1PreparedStatement[] {
  // A passage names the documents that hold copies of it, and so did the prompt that it was in.
  const naming = `instr(passage, '"alsoIn"') AND EXISTS (
    SELECT 1 FROM json_each(passage, '$.alsoIn') copy WHERE copy.value ->> 'documentId' IN ${LISTED})`;
  const unname = [
    erasePrompts(`SELECT turn_id FROM turn_passages WHERE ${naming}`),
    `UPDATE turn_passages SET passage = json_remove(passage, '$.alsoIn') WHERE ${naming}`,
  ];
  return [...unname, ...forgetPassages(`document_id IN ${LISTED}`)].flatMap((sql) => forRows(db, sql, documentIds));
}

/** For a turn just written: a document may have been deleted while it was answered, or not have been imported. */
export function forgetMissingDocuments(db: D1Database, turnId: string): D1PreparedStatement[] {
  const missing = "turn_id = ?1 AND NOT EXISTS (SELECT 1 FROM documents WHERE documents.id = document_id)";
  return forgetPassages(missing).map((sql) => db.prepare(sql).bind(turnId));
}

/** A batch of a collection's turns, and of its conversations that have none left, half-restored ones included. */
export function forgetSomeTurns(db: D1Database, collectionId: number): D1PreparedStatement[] {
  const turns = `SELECT t.id FROM conversations v CROSS JOIN turns t ON t.conversation_id = v.id
    WHERE v.collection_id IN (?1, -?1) ORDER BY v.collection_id, v.updated_at, v.id, t.position LIMIT ${TURNS_AT_ONCE}`;
  const emptied = `SELECT id FROM conversations v WHERE collection_id IN (?1, -?1)
    AND NOT EXISTS (SELECT 1 FROM turns WHERE conversation_id = v.id) LIMIT ${TURNS_AT_ONCE}`;
  return [
    ...deleteTurns(db, `id IN (${turns})`, collectionId),
    db.prepare(`DELETE FROM conversations WHERE id IN (${emptied})`).bind(collectionId),
  ];
}

export function deleteTurns(db: D1Database, condition: string, ...values: unknown[]): D1PreparedStatement[] {
  return [
    `DELETE FROM turn_passages WHERE turn_id IN (SELECT id FROM turns WHERE ${condition})`,
    `DELETE FROM turns WHERE ${condition}`,
  ].map((sql) => db.prepare(sql).bind(...values));
}

/** Later prompts hold earlier answers, and plans and notes name documents, so the whole conversation loses them. */
const erasePrompts = (turns: string): string => `UPDATE turns
  SET content = json_set(content, '$.reasoning', '', '$.steps', json('[]'), '$.trace.messages', json('[]'),
    '$.trace.searchQuery', NULL, '$.trace.plan', NULL, '$.notes', json('[]'), '$.warnings', json('[]'))
  WHERE conversation_id IN (SELECT conversation_id FROM turns WHERE id IN (${turns}))`;

/** The SQL that forgets the passages that meet a condition. */
function forgetPassages(condition: string): string[] {
  const turns = `SELECT turn_id FROM turn_passages WHERE ${condition}`;
  // A list or a total over many documents draws on each of them, whichever it cites.
  const eraseAnswers = `UPDATE turns
    SET content = json_set(content, '$.status', 'erased', '$.answer', '${ERASED_ANSWER}', '$.citations', json('[]'),
      '$.uncited', json('[]'))
    WHERE id IN (${turns} AND role = 'cited') OR (id IN (${turns}) AND content -> '$.context.documents' IS NOT NULL)`;
  const eraseResults = `UPDATE turn_passages SET passage = json_remove(passage, '$.computed')
    WHERE turn_id IN (${turns} AND EXISTS (
      SELECT 1 FROM turns WHERE id = turn_id AND content -> '$.context.documents' IS NOT NULL))`;
  return [erasePrompts(turns), eraseAnswers, eraseResults, `DELETE FROM turn_passages WHERE ${condition}`];
}
