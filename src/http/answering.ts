import { chatRoutes } from "./chat.ts";
import { router } from "./context.ts";
import { conversationRoutes } from "./conversations.ts";
import { mcpRoutes } from "./mcp.ts";
import { openAiRoutes } from "./openai.ts";

/** Every way to ask. */
export const answeringRoutes = router();

for (const routes of [chatRoutes, conversationRoutes, openAiRoutes, mcpRoutes]) answeringRoutes.route("/", routes);
