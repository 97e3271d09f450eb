import { chatRoutes } from "./chat.ts";
import { router } from "./context.ts";
import { conversationRoutes } from "./conversations.ts";

/** Every way to ask. */
export const answeringRoutes = router();

for (const routes of [chatRoutes, conversationRoutes]) answeringRoutes.route("/", routes);
