import { CHUNKS_PER_REVISION } from "../../chunk-id.ts";
import { ofRevision } from "../sql.ts";

// A document's status is derived from the work that is left, so it can't disagree with that work after a crash.

const GENERATION = `LEFT JOIN generations g
  ON g.id = (SELECT max(id) FROM generations WHERE collection_id = c.id AND state <> 'retired')`;

/** Each document `d` with its collection `c`, its latest revision `r`, and the generation `g` that it is meant for. */
export const DOCUMENTS = `collections c ${GENERATION}
  JOIN documents d ON d.collection_id = c.id AND c.name IS NOT NULL
  JOIN revisions r ON r.id = d.latest_revision`;

/** The same for those that may not be `ready`, found without a look at the others' documents. */
export const UNSETTLED_DOCUMENTS = `revisions r
  CROSS JOIN documents d ON d.id = r.document_id AND d.latest_revision = r.id
  CROSS JOIN collections c ON c.id = r.collection_id ${GENERATION}
  WHERE r.state IN ('reading', 'failed') OR r.published < r.chunks
    OR r.collection_id NOT IN (SELECT collection_id FROM generations WHERE state <> 'retired')
    OR r.id IN (SELECT chunk_id / ${CHUNKS_PER_REVISION} FROM unembedded WHERE refusal IS NULL)`;

/** The `FROM` and `WHERE` of the chunks `u` that `r` has no vector for. */
export const UNEMBEDDED = `unembedded u WHERE u.generation_id = g.id AND ${ofRevision("u.chunk_id", "r.id")}`;

export const STATUS = `CASE
  WHEN r.state = 'failed' THEN 'failed'
  WHEN r.state = 'reading' AND r.sections = 0 AND r.attempts = 0 THEN 'queued'
  WHEN d.live_revision IS NOT r.id THEN 'indexing'
  WHEN g.id IS NOT NULL AND NOT EXISTS (SELECT 1 FROM ${UNEMBEDDED} AND u.refusal IS NULL) THEN 'ready'
  WHEN c.paused_at >= r.created_at THEN 'waiting'
  ELSE 'indexing' END`;

/** Holds for a document `d` unless its collection has been deleted, and is still being emptied. */
export const IS_SHOWN = "d.collection_id IN (SELECT id FROM collections WHERE name IS NOT NULL)";
