import { createRoute, z } from "@hono/zod-openapi";
import { CollectionName } from "../../api/common.ts";
import { Status } from "../../api/status.ts";
import { type Counts, countDocuments } from "../../store/documents/counts.ts";
import { FAILURES, jsonReply, router } from "../context.ts";
import { modelStatus } from "./model-status.ts";
import { review } from "./review.ts";

/** One index holds every collection, so its size would tell a person of the others. */
const UNTOLD = { vectors: 0, bytes: 0, capacity: null };

export const statusRoutes = router();

statusRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/status",
    summary: "Count the documents, and say what the model servers offer",
    request: { query: z.object({ collection: CollectionName.optional().describe("By default, all are counted") }) },
    responses: { 200: jsonReply(Status, "The status"), ...FAILURES },
  }),
  async (c) => {
    const { services, access } = c.var;
    const { db, backend } = services;
    const { collection } = c.req.valid("query");
    const name = collection ? access.collection(collection) : access.defaultCollection;
    const { ollama, servers } = await modelStatus(services, name);
    if (servers.some(({ reachable }) => reachable)) await review(services);
    const [allCounts, usage] = await Promise.all([
      countDocuments(db),
      access.person ? UNTOLD : services.vectors(backend).usage(),
    ]);
    const counts = access
      .visible(allCounts, (row) => row.collection)
      .filter((row) => collection === undefined || row.collection === collection);
    const total = (field: Exclude<keyof Counts, "collection">): number =>
      counts.reduce((sum, row) => sum + row[field], 0);
    const status: Status = {
      documents: total("documents"),
      chunks: total("chunks"),
      pending: total("pending"),
      waiting: total("waiting"),
      failed: total("failed"),
      defaultCollection: access.defaultCollection,
      ollama,
      servers,
      index: { backend, vectors: usage.vectors, bytes: usage.bytes, capacity: usage.capacity },
    };
    return c.json(status, 200);
  },
);
