CREATE TABLE conversations (
  id TEXT PRIMARY KEY,
  collection_id INTEGER NOT NULL,
  title TEXT NOT NULL,
  -- ISO 8601 in UTC.
  created_at TEXT NOT NULL,
  updated_at TEXT NOT NULL
) WITHOUT ROWID;
CREATE INDEX conversations_by_collection ON conversations (collection_id, updated_at);

-- A turn is written when it is asked and again when it ends, so that a crash loses no question.
CREATE TABLE turns (
  id TEXT PRIMARY KEY,
  conversation_id TEXT NOT NULL,
  position INTEGER NOT NULL,
  -- JSON: the turn without its passages.
  content TEXT NOT NULL
);
CREATE INDEX turns_by_conversation ON turns (conversation_id, position);

-- Copies of the passages that a turn was given, kept apart so that those of a deleted document can be found.
CREATE TABLE turn_passages (
  turn_id TEXT NOT NULL,
  position INTEGER NOT NULL,
  document_id TEXT NOT NULL,
  -- The answer may repeat a `cited` passage. A `dropped` one never reached the model.
  role TEXT NOT NULL CHECK (role IN ('cited', 'offered', 'dropped')),
  passage TEXT NOT NULL,
  UNIQUE (turn_id, position)
);
CREATE INDEX turn_passages_by_document ON turn_passages (document_id);
