import { DurableObject } from "cloudflare:workers";

export class Ingestor extends DurableObject {}
export class KeywordIndex extends DurableObject {}
export class EmbeddedVectors extends DurableObject {}

export default { fetch: () => Response.json({ ok: true }) };
