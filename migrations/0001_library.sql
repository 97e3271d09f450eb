CREATE TABLE collections (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  -- Null once deleted, until the Ingestor has dropped its indexes.
  name TEXT UNIQUE,
  -- Only what the user has set, as JSON.
  settings TEXT NOT NULL DEFAULT '{}',
  -- Rises with every change of name, settings or generations, so that a cached copy can be checked.
  version INTEGER NOT NULL DEFAULT 0,
  -- Why embedding has paused, and when that was last seen, in milliseconds.
  pause_code TEXT,
  pause_reason TEXT,
  paused_at INTEGER
);

-- The vectors of one embedding model. A collection has at most one active and one being built.
CREATE TABLE generations (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  collection_id INTEGER NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('building', 'active', 'retired')),
  backend TEXT NOT NULL,
  model TEXT NOT NULL,
  digest TEXT NOT NULL,
  query_prefix TEXT NOT NULL,
  document_prefix TEXT NOT NULL,
  window_tokens INTEGER NOT NULL,
  dimensions INTEGER NOT NULL
);
CREATE INDEX generations_by_collection ON generations (collection_id);

CREATE TABLE documents (
  id TEXT PRIMARY KEY,
  collection_id INTEGER NOT NULL,
  path TEXT NOT NULL,
  origin TEXT,
  -- The newest upload, whose status the document shows.
  latest_revision INTEGER,
  -- The one that searches see.
  live_revision INTEGER,
  UNIQUE (collection_id, path)
) WITHOUT ROWID;

-- One reading of one original. Its sections and chunks are only ever appended, then deleted together.
CREATE TABLE revisions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  document_id TEXT NOT NULL,
  collection_id INTEGER NOT NULL,
  state TEXT NOT NULL DEFAULT 'reading' CHECK (state IN ('reading', 'read', 'failed', 'retired')),
  created_at INTEGER NOT NULL,
  uploaded_at TEXT NOT NULL,

  -- The R2 key of the original, or a key of inline_originals.
  original TEXT NOT NULL,
  bytes INTEGER NOT NULL,
  sha256 TEXT NOT NULL,
  -- JSON: the title, metadata and encoding that came with the upload.
  options TEXT NOT NULL,
  -- The R2 key of the password, until the file has been read.
  password_key TEXT,
  -- Where the text comes from: the original, the live revision's sections, or an archive that a client is sending.
  text_from TEXT NOT NULL DEFAULT 'original' CHECK (text_from IN ('original', 'live', 'import')),

  -- Starts since the last checkpoint. It rises only when reading takes the runtime down.
  attempts REAL NOT NULL DEFAULT 0,
  sections INTEGER NOT NULL DEFAULT 0,
  characters INTEGER NOT NULL DEFAULT 0,
  chunks INTEGER NOT NULL DEFAULT 0,
  -- JSON: what else reading needs in order to resume.
  checkpoint TEXT,
  -- How many chunks are in the keyword index and the embedding queue.
  published INTEGER NOT NULL DEFAULT 0,

  format TEXT,
  media_type TEXT,
  title TEXT,
  author TEXT,
  -- ISO 8601 in UTC: the document's own date, or else its upload's.
  date TEXT NOT NULL,
  -- JSON: the file's own metadata under the uploader's.
  metadata TEXT NOT NULL DEFAULT '{}',
  pages INTEGER,
  warnings TEXT NOT NULL DEFAULT '[]',
  -- Set when scans went unread for want of a vision model, so that they are read once there is one.
  awaits_vision INTEGER NOT NULL DEFAULT 0,
  error_code TEXT,
  error TEXT
);
CREATE INDEX revisions_by_document ON revisions (document_id);
CREATE INDEX revisions_reading ON revisions (id) WHERE state = 'reading';
CREATE INDEX revisions_discarded ON revisions (id) WHERE state = 'retired' OR (state = 'failed' AND sections > 0);
CREATE INDEX revisions_awaiting_vision ON revisions (id) WHERE awaits_vision;
CREATE INDEX revisions_unpublished ON revisions (id) WHERE published < chunks AND state IN ('reading', 'read');

-- Short texts sent as JSON. An R2 object for each would cost more than indexing them does.
CREATE TABLE inline_originals (key TEXT PRIMARY KEY, content TEXT NOT NULL);

-- R2 objects that no revision owns: an upload not yet committed, or a leftover. Deleted once they expire.
CREATE TABLE loose_objects (key TEXT PRIMARY KEY, expires_at INTEGER NOT NULL) WITHOUT ROWID;

-- A revision's extracted text is its sections end to end. Ids are packed as chunk ids are.
CREATE TABLE sections (
  id INTEGER PRIMARY KEY,
  page INTEGER,
  start INTEGER NOT NULL,
  ocr INTEGER NOT NULL,
  blocks TEXT NOT NULL,
  text TEXT NOT NULL
);

-- The id is revision * 2^20 + ordinal. Offsets count UTF-16 units of the extracted text.
CREATE TABLE chunks (
  id INTEGER PRIMARY KEY,
  page INTEGER,
  start INTEGER NOT NULL,
  ocr INTEGER NOT NULL,
  heading TEXT,
  -- Of the collection and the text that is embedded: equal hashes share a vector.
  hash TEXT NOT NULL,
  text TEXT NOT NULL
);
CREATE INDEX chunks_by_hash ON chunks (hash);

-- Chunks that a generation has no vector for: still to do, or refused for the reason given.
CREATE TABLE unembedded (
  generation_id INTEGER NOT NULL,
  chunk_id INTEGER NOT NULL,
  refusal TEXT,
  PRIMARY KEY (generation_id, chunk_id)
) WITHOUT ROWID;
