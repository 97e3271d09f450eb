import { env } from "cloudflare:workers";
import { expect, it } from "vitest";
import type { Json } from "../../support/ollama.ts";
import { KETTLE_QUESTION, lastPrompt, readUntil, removeChatModel, withLibrary } from "./library.ts";

const BEES_QUESTION = "How do honey bees communicate?";

async function withConversation() {
  const { carrel, idOf } = await withLibrary();
  carrel.ollama.reply = [{ thinking: "Mira Holt made it." }, "It holds 1.7 litres [1]."];
  const first = await carrel.chat(KETTLE_QUESTION);
  carrel.ollama.reply = ["Bees communicate through a waggle dance [1]."];
  await carrel.chat(BEES_QUESTION, { conversationId: first.conversationId });
  return { carrel, idOf, first, path: `/api/conversations/${first.conversationId}` };
}

async function everythingStored() {
  const tables = ["conversations", "turns", "turn_passages"];
  const results = await (env as Json).DB.batch(
    tables.map((table) => (env as Json).DB.prepare(`SELECT * FROM ${table}`)),
  );
  return JSON.stringify(results.map(({ results }: Json) => results));
}

it("keeps each turn as it was answered, across a restart", async () => {
  const { carrel, first, path } = await withConversation();
  await carrel.restart();
  const { conversationId, ...answered } = first;
  const { title, turns } = await carrel.get(path);
  expect(title).toBe(KETTLE_QUESTION);
  expect(turns).toMatchObject([{ ...answered, status: "complete" }, { question: BEES_QUESTION }]);
});

it("lists the latest first, in pages, and renames and deletes", async () => {
  const { carrel, first, path } = await withConversation();
  const second = await carrel.chat(BEES_QUESTION);
  await carrel.patch(path, { title: "Kettles" });
  const page = await carrel.get("/api/conversations?limit=1");
  expect(page.conversations).toMatchObject([{ id: second.conversationId }]);
  expect(await carrel.get(`/api/conversations?limit=1&cursor=${page.cursor}`)).toMatchObject({
    conversations: [{ id: first.conversationId, title: "Kettles" }],
    cursor: null,
  });
  expect((await carrel.send("DELETE", path)).status).toBe(204);
  expect((await carrel.fetch(path)).status).toBe(404);
  expect(await everythingStored()).not.toContain(first.conversationId);
});

it("drops the last turns, so that the model no longer sees them", async () => {
  const { carrel, first, path } = await withConversation();
  expect((await carrel.send("DELETE", `${path}/turns?from=`)).status).toBe(400);
  await carrel.send("DELETE", `${path}/turns?from=1`);
  await carrel.chat("When was the Skarv lighthouse built?", { conversationId: first.conversationId });
  expect(lastPrompt(carrel)).toContain(KETTLE_QUESTION);
  expect(lastPrompt(carrel)).not.toContain(BEES_QUESTION);
  expect((await carrel.get(path)).turns).toHaveLength(2);
});

it("won't carry a conversation into another collection", async () => {
  const { carrel, first } = await withConversation();
  const request = { query: "And?", conversationId: first.conversationId, collection: "other" };
  expect((await carrel.send("POST", "/api/chat", request)).status).toBe(409);
});

it("exports Markdown with sources and doubts, in which nothing loads from elsewhere", async () => {
  const { carrel, first, path } = await withConversation();
  carrel.ollama.reply = ["The lighthouse was built in 1900 [1].\n\n![x](http://localhost/x) <img src=x> `<b>`"];
  await carrel.chat("When was the <b>Skarv</b> lighthouse built?", { conversationId: first.conversationId });
  const response = await carrel.fetch(`${path}/export`);
  const markdown = await response.text();
  expect(response.headers.get("Content-Disposition")).toContain(".md");
  expect(markdown).toContain("- [1] kettle.md: “The Aurora kettle holds 1.7 litres of water.”");
  expect(markdown).toContain("Contradicted. The passage has “1874” here, not “1900”.");
  expect(markdown).toContain("`<b>`");
  expect(markdown.replace("`<b>`", "")).not.toMatch(/!\[|(?<!\\)</);
});

it("loses a deleted document's passages, quotes, answers and prompts, and keeps the rest", async () => {
  const { carrel, idOf, path } = await withConversation();
  removeChatModel(carrel);
  await carrel.chat(KETTLE_QUESTION);
  expect(await everythingStored()).toMatch(/Mira Holt/);
  await carrel.send("DELETE", `/api/documents/${idOf("kettle.md")}`);

  expect(await everythingStored()).not.toMatch(/1\.7 l|Mira|limescale|kettle\.md/);
  const { turns } = await carrel.get(path);
  expect(turns[0]).toMatchObject({ question: KETTLE_QUESTION, status: "erased", citations: [] });
  expect(turns[0].sources[0]).toBeNull();
  expect(turns[1]).toMatchObject({ status: "complete", citations: [{ source: 1, supported: true }] });
  expect(turns[1].sources[0].path).toBe("bees.txt");

  await carrel.send("DELETE", "/api/collections/default");
  expect(await everythingStored()).toBe("[[],[],[]]");
});

it("stores nothing of a document that is deleted while it is being quoted", async () => {
  const { carrel, idOf } = await withLibrary();
  const deleted = Promise.withResolvers<void>();
  carrel.ollama.reply = ["It holds", { waitFor: deleted.promise }, " 1.7 litres [1]."];
  const response = await carrel.send("POST", "/api/chat_stream", { query: KETTLE_QUESTION });
  await carrel.send("DELETE", `/api/documents/${idOf("kettle.md")}`);
  deleted.resolve();
  await readUntil(response, '"done"');
  expect(await everythingStored()).not.toMatch(/1\.7 l|Mira/);
});

it("restores exported conversations once, even beside the originals", async () => {
  const { carrel, path } = await withConversation();
  await carrel.patch("/api/collections/copy", {});
  const { turns, ...summary } = await carrel.get(path);
  const restore = async (first: number, last: boolean) => {
    const conversation = { ...summary, turns: [turns[first]] };
    const body = { collection: "copy", conversation, documentIds: {}, first, last };
    return (await carrel.send("POST", "/api/import/conversation", body)).status;
  };
  expect([await restore(1, true), await restore(0, false)]).toEqual([409, 204]);
  expect((await carrel.get("/api/conversations?collection=copy")).conversations).toEqual([]);
  for (const first of [0, 1, 0, 1]) expect(await restore(first, first === 1)).toBe(204);
  const copies = (await carrel.get("/api/conversations?collection=copy")).conversations;
  expect(copies).toHaveLength(1);
  expect((await carrel.get(`/api/conversations/${copies[0].id}`)).turns).toEqual((await carrel.get(path)).turns);
});

it("follows the copies that a passage names to their new ids on import, and forgets them there", async () => {
  const { carrel, path } = await withConversation();
  const conversation = await carrel.get(path);
  conversation.turns[0].sources[0].alsoIn = [{ documentId: "as-exported", path: "spare-copy.txt" }];
  const [spare] = await carrel.add({ "spare-copy.txt": "A copy." });
  const part = { conversation: { ...conversation, id: "imported" }, documentIds: { "as-exported": spare.id } };
  await carrel.send("POST", "/api/import/conversation", { collection: "default", ...part });
  expect(await everythingStored()).toContain("spare-copy.txt");
  await carrel.send("DELETE", `/api/documents/${spare.id}`);
  expect(await everythingStored()).not.toContain("spare-copy.txt");
});
