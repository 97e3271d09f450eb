import { transact } from "../sql.ts";

/** At most `limit` uses in the `seconds` that follow the first. */
export interface Allowance {
  key: string;
  limit: number;
  seconds: number;
}

const SPENT = `allowances a JOIN json_each(?1) wanted ON a.key = wanted.value ->> 'key'
  WHERE a.used >= wanted.value ->> 'limit'`;

/**
 * Takes one use from each allowance, or from none if any is spent, so that a refused visitor costs the others nothing.
 * Gives null, or the seconds until it would succeed. D1 holds the counts because on the edge no isolate sees them all.
 */
export async function takeAllowances(db: D1Database, allowances: Allowance[]): Promise<number | null> {
  const [wanted, now] = [JSON.stringify(allowances), Date.now()];
  const [spent] = await transact<{ endsAt: number }>(db, [
    db.prepare("DELETE FROM allowances WHERE ends_at <= ?").bind(now),
    db.prepare(`SELECT a.ends_at AS endsAt FROM ${SPENT} ORDER BY a.ends_at DESC`).bind(wanted),
    db
      .prepare(`INSERT INTO allowances (key, used, ends_at)
        SELECT value ->> 'key', 1, ?2 + 1000 * (value ->> 'seconds') FROM json_each(?1)
        WHERE NOT EXISTS (SELECT 1 FROM ${SPENT})
        ON CONFLICT (key) DO UPDATE SET used = used + 1`)
      .bind(wanted, now),
  ]);
  return spent ? Math.ceil((spent.endsAt - now) / 1000) : null;
}
