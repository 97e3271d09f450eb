import { createRoute, z } from "@hono/zod-openapi";
import { usualOrderIn } from "../../answer/calendar.ts";
import { readGrids, whyTooLarge } from "../../answer/gather/table/open.ts";
import { TableQuery } from "../../api/table.ts";
import { CarrelError } from "../../errors.ts";
import { findLiveRevision } from "../../store/finding/tables.ts";
import { BYTE_ORDER_MARK, csvLine } from "../../tables/csv.ts";
import { type RowTest, testFor } from "../../tables/filters.ts";
import { Table } from "../../tables/table.ts";
import { FAILURES, jsonBody, router } from "../context.ts";
import { DocumentId, noSuchDocument } from "../named.ts";
import { textStream } from "../streams.ts";

const PIECE_LENGTH = 64_000;
const RowsRequest = TableQuery.pick({ table: true, filters: true, timeZone: true });

export const tableRowRoutes = router();

tableRowRoutes.openapi(
  createRoute({
    method: "post",
    path: "/api/documents/{id}/rows",
    summary: "Download all the rows that went into a computed result. Send the source's `computed.query`",
    request: { params: DocumentId, body: jsonBody(RowsRequest) },
    responses: { 200: { description: "The rows", content: { "text/csv": { schema: z.string() } } }, ...FAILURES },
  }),
  async (c) => {
    const { db } = c.var.services;
    const { table: index, filters, timeZone = "UTC" } = c.req.valid("json");
    const document = await findLiveRevision(db, c.req.valid("param").id);
    if (!document) throw noSuchDocument();
    const grid = (await readGrids(db, document))[index];
    const refusal = grid && whyTooLarge(document.path, document.characters, grid);
    if (refusal) throw new CarrelError(413, "too_large", refusal);
    const table = grid && new Table(grid, usualOrderIn(timeZone));
    if (!table || filters.some(({ column }) => !table.column(column)))
      throw new CarrelError(
        404,
        "not_found",
        "The document has no such table or column. It may have been replaced: ask again.",
      );
    return new Response(textStream(piecesOf(table, testFor(table, filters))), {
      headers: {
        "Content-Type": "text/csv; charset=utf-8",
        "Content-Disposition": 'attachment; filename="rows.csv"',
      },
    });
  },
);

async function* piecesOf(table: Table, passes: RowTest): AsyncGenerator<string> {
  let piece = BYTE_ORDER_MARK + csvLine(table.columns.map(({ name }) => name));
  for (const cells of table.rows()) {
    if (passes(cells)) piece += csvLine(table.columns.map(({ at }) => cells[at] ?? ""));
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}
