import type { Document } from "../../api/documents.ts";
import { DOCUMENTS_AT_ONCE } from "../../store/documents/documents.ts";
import { textStream } from "../streams.ts";

/** Like `c.json`, but a long list is never one string. */
export function documentsResponse(
  { documents, ...others }: { documents: Document[]; cursor?: string | null },
  status = 200,
): Response {
  async function* pieces(): AsyncGenerator<string> {
    yield '{"documents":[';
    for (let from = 0; from < documents.length; from += DOCUMENTS_AT_ONCE)
      yield (from > 0 ? "," : "") + JSON.stringify(documents.slice(from, from + DOCUMENTS_AT_ONCE)).slice(1, -1);
    yield JSON.stringify({ documents: [], ...others }).slice('{"documents":['.length);
  }
  if (documents.length <= DOCUMENTS_AT_ONCE) return Response.json({ documents, ...others }, { status });
  return new Response(textStream(pieces()), { status, headers: { "Content-Type": "application/json" } });
}
