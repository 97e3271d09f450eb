import type { Citation, Source } from "../../api/chat.ts";
import { all, firstId, ofRevision } from "../sql.ts";

/** A stored turn's passage whose document has been read again since. */
export interface AdriftPassage {
  turnId: string;
  position: number;
  /** Null if the passage is of an earlier upload, or the document is gone. */
  revision: number | null;
  passage: Source;
  /** All of the turn's. */
  citations: Citation[];
}

/** Where a passage and its quotes are now. `index` is a citation's place in its turn. */
export interface Anchoring {
  passage: Pick<Source, "start" | "end" | "text" | "content_preview">;
  quotes: (Pick<Citation, "quote" | "quoteStart" | "quoteEnd"> & { index: number })[];
}

export async function adriftPassages(db: D1Database, limit: number): Promise<AdriftPassage[]> {
  type Row = Omit<AdriftPassage, "passage" | "citations"> & { passage: string; citations: string | null };
  const sql = `SELECT p.turn_id AS turnId, p.position, p.passage, t.content -> 'citations' AS citations,
      (SELECT r.id FROM documents d CROSS JOIN revisions r ON r.id = d.live_revision
        WHERE d.id = p.document_id AND r.uploaded_at <= t.content ->> 'askedAt') AS revision
    FROM turn_passages p LEFT JOIN turns t ON t.id = p.turn_id WHERE p.is_adrift LIMIT ?`;
  const rows = await all<Row>(db.prepare(sql).bind(limit));
  return rows.map((row) => ({
    ...row,
    passage: JSON.parse(row.passage),
    citations: JSON.parse(row.citations ?? "[]"),
  }));
}

/** The passage's page, or else the section with the most of `words` that is nearest to its old place, and its neighbours. */
export async function textAround(
  db: D1Database,
  revision: number,
  { page, start }: Source,
  words: string[],
): Promise<{ start: number; text: string }> {
  const sql = `WITH best AS (SELECT id FROM sections WHERE ${ofRevision("id", "?1")} AND (?2 IS NULL OR page = ?2)
      ORDER BY (SELECT count(*) FROM json_each(?4) WHERE instr(sections.text, value)) DESC, abs(start - ?3) LIMIT 1)
    SELECT s.start, s.text FROM best CROSS JOIN sections s ON s.id BETWEEN best.id - 1 AND best.id + 1
    WHERE ${ofRevision("s.id", "?1")} AND (?2 IS NULL OR s.id = best.id) ORDER BY s.id`;
  const rows = await all<{ start: number; text: string }>(
    db.prepare(sql).bind(revision, page, start, JSON.stringify(words)),
  );
  return { start: rows[0]?.start ?? 0, text: rows.map(({ text }) => text).join("") };
}

/** Without an anchoring, the passage stays as it was found. A turn that was erased meanwhile has no quotes to move. */
export function anchor(
  db: D1Database,
  { turnId, position, revision }: AdriftPassage,
  anchoring: Anchoring | undefined,
): D1PreparedStatement[] {
  const row = "turn_id = ?1 AND position = ?2";
  const settle = db.prepare(`UPDATE turn_passages SET is_adrift = 0 WHERE ${row}`).bind(turnId, position);
  if (!anchoring) return [settle];
  const chunk = `SELECT CAST(CAST(coalesce(max(id), ${firstId("?4")}) AS INTEGER) AS TEXT) FROM chunks
    WHERE ${ofRevision("id", "?4")} AND start <= ?3 ->> 'start'`;
  const movePassage = `UPDATE turn_passages SET passage = json_set(json_patch(passage, ?3), '$.id', (${chunk})) WHERE ${row}`;
  const moveQuote = `UPDATE turns SET content = json_set(content, ?3, json_patch(content -> ?3, ?4))
    WHERE id = ?1 AND content -> ?3 IS NOT NULL AND EXISTS (SELECT 1 FROM turn_passages WHERE ${row})`;
  return [
    db.prepare(movePassage).bind(turnId, position, JSON.stringify(anchoring.passage), revision),
    ...anchoring.quotes.map(({ index, ...quote }) =>
      db.prepare(moveQuote).bind(turnId, position, `$.citations[${index}]`, JSON.stringify(quote)),
    ),
    settle,
  ];
}
