-- How many questions the widget has taken in the current minute and day, from each visitor and from all of them.
CREATE TABLE allowances (
  key TEXT PRIMARY KEY,
  used INTEGER NOT NULL,
  -- Milliseconds since 1970.
  ends_at INTEGER NOT NULL
) WITHOUT ROWID;
