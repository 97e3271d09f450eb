import type { CollectionSettings, SettingsChange } from "../api/collections.ts";
import { GENERATIONS_JSON, type Generation } from "./indexing/generations.ts";
import { all, forRows, LISTED, transact } from "./sql.ts";

export const DEFAULT_SETTINGS: CollectionSettings = {
  chunking: { strategy: "recursive", size: 1000, overlap: 0 },
  embeddingModel: null,
  rewrite: false,
  rerank: false,
  research: false,
  refuse: true,
  public: false,
  origins: [],
};

export interface StoredCollection {
  id: number;
  name: string;
  /** Rises whenever the name, settings or generations change. */
  version: number;
  settings: CollectionSettings;
  active: Generation | null;
  building: Generation | null;
  pause: Pause | null;
}

/** Why embedding has stopped for now. */
export interface Pause {
  code: string;
  reason: string;
}

interface Row {
  id: number;
  name: string;
  version: number;
  settings: string;
  generations: string;
  pause_code: string | null;
  pause_reason: string;
}

const SELECT = `SELECT id, name, version, settings, pause_code, pause_reason, ${GENERATIONS_JSON} AS generations
  FROM collections c`;

export async function findCollection(db: D1Database, name: string): Promise<StoredCollection | null> {
  const row = await db.prepare(`${SELECT} WHERE name = ?`).bind(name).first<Row>();
  return row && fromRow(row);
}

export async function listCollections(db: D1Database): Promise<StoredCollection[]> {
  return (await all<Row>(db.prepare(`${SELECT} WHERE name IS NOT NULL ORDER BY name`))).map(fromRow);
}

/** Not `OR IGNORE`, which would use up an id each time. */
export const createCollection = (db: D1Database, name: string): D1PreparedStatement =>
  db
    .prepare("INSERT INTO collections (name) SELECT ?1 WHERE NOT EXISTS (SELECT 1 FROM collections WHERE name = ?1)")
    .bind(name);

export const changeSettings = (db: D1Database, name: string, change: SettingsChange): D1PreparedStatement =>
  db
    .prepare("UPDATE collections SET settings = json_patch(settings, ?), version = version + 1 WHERE name = ?")
    .bind(JSON.stringify(change), name);

export async function setPause(db: D1Database, ids: number[], pause: Pause | null): Promise<void> {
  const sql = `UPDATE collections SET pause_code = ?2, pause_reason = ?3, paused_at = ?4 WHERE id IN ${LISTED}`;
  await transact(db, forRows(db, sql, ids, pause?.code ?? null, pause?.reason ?? null, pause && Date.now()));
}

export const withChange = (settings: CollectionSettings, change: SettingsChange): CollectionSettings => ({
  ...settings,
  ...change,
  chunking: { ...settings.chunking, ...change.chunking },
});

function fromRow({ id, name, version, ...row }: Row): StoredCollection {
  const generations: Generation[] = JSON.parse(row.generations);
  return {
    id,
    name,
    version,
    settings: withChange(DEFAULT_SETTINGS, JSON.parse(row.settings)),
    active: generations.find(({ state }) => state === "active") ?? null,
    building: generations.find(({ state }) => state === "building") ?? null,
    pause: row.pause_code === null ? null : { code: row.pause_code, reason: row.pause_reason },
  };
}
