import { createRoute, z } from "@hono/zod-openapi";
import { version } from "../../package.json";
import { CarrelError } from "../errors.ts";
import { authorise, requireLoopbackIfOpen } from "./access/guard.ts";
import { limitBody, limitNesting } from "./body/limits.ts";
import { jsonReply, router } from "./context.ts";
import { errorResponse } from "./error-boundary.ts";
import { mcpRoutes } from "./mcp/routes.ts";
import { nameFullDisk } from "./middleware/full-disk.ts";
import { outlastClient } from "./middleware/hang-up.ts";
import { logRequest } from "./middleware/request-log.ts";
import { prepareStorage, provideServices } from "./middleware/start-up.ts";
import { openAiRoutes } from "./openai/routes.ts";
import { archiveRoutes } from "./routes/archive.ts";
import { chatRoutes } from "./routes/chat.ts";
import { collectionRoutes } from "./routes/collections.ts";
import { conversationRoutes } from "./routes/conversations.ts";
import { documentContentRoutes } from "./routes/document-content.ts";
import { documentRoutes } from "./routes/documents.ts";
import { memberRoutes } from "./routes/members.ts";
import { modelRoutes } from "./routes/models.ts";
import { peopleRoutes } from "./routes/people.ts";
import { publicRoutes } from "./routes/public.ts";
import { searchRoutes } from "./routes/search.ts";
import { sessionRoutes } from "./routes/session.ts";
import { statusRoutes } from "./routes/status.ts";
import { tableRowRoutes } from "./routes/table-rows.ts";
import { uploadRoutes } from "./routes/uploads.ts";

export const app = router();

app.onError(errorResponse);
app.notFound((c) =>
  errorResponse(new CarrelError(404, "not_found", "There is no such route. /openapi.json lists them all."), c),
);

app.use(outlastClient, logRequest, provideServices, requireLoopbackIfOpen, prepareStorage, authorise);
app.use(limitBody, nameFullDisk, limitNesting);

app.openapi(
  createRoute({
    method: "get",
    path: "/api/health",
    summary: "Check that Carrel is up",
    security: [],
    responses: { 200: jsonReply(z.object({ ok: z.literal(true) }), "It is") },
  }),
  (c) => c.json({ ok: true as const }, 200),
);

const ROUTES = [
  statusRoutes,
  modelRoutes,
  collectionRoutes,
  uploadRoutes,
  documentRoutes,
  documentContentRoutes,
  tableRowRoutes,
  searchRoutes,
  chatRoutes,
  conversationRoutes,
  openAiRoutes,
  mcpRoutes,
  archiveRoutes,
  sessionRoutes,
  peopleRoutes,
  memberRoutes,
  publicRoutes,
];
for (const routes of ROUTES) app.route("/", routes);

app.openAPIRegistry.registerComponent("securitySchemes", "token", { type: "http", scheme: "bearer" });
app.doc31("/openapi.json", { openapi: "3.1.0", info: { title: "Carrel", version }, security: [{ token: [] }] });
