import { env } from "cloudflare:workers";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { expect, onTestFinished, test, vi } from "vitest";
import { type Carrel, startCarrel } from "../../support/carrel.ts";
import { addPerson, as, bearer, grant, OTTERS, startShared, TOKENS } from "./household.ts";

const DAY_MS = 86_400_000;

const cookieOf = (response: Response) => response.headers.get("Set-Cookie")?.split(";")[0];

async function signIn(carrel: Carrel, body: object) {
  const response = await as(carrel, {}).send("POST", "/api/session", body);
  expect(response.status).toBe(200);
  return as(carrel, { Cookie: cookieOf(response) });
}

function movableClock() {
  const now = Date.now.bind(Date);
  let ahead = 0;
  const spy = vi.spyOn(Date, "now").mockImplementation(() => now() + ahead);
  onTestFinished(() => spy.mockRestore());
  return (days: number) => {
    ahead += days * DAY_MS;
  };
}

const dump = async (...tables: string[]) =>
  JSON.stringify(await Promise.all(tables.map((table) => env.DB.prepare(`SELECT * FROM ${table}`).raw())));

test("with no API_TOKEN, adding a person gets the remedy", async () => {
  const response = await startCarrel().send("POST", "/api/people", { name: "Ada" });
  expect([response.status, (await response.json()).error]).toEqual([409, expect.stringContaining("Set `API_TOKEN`")]);
});

test("bad names, addresses, roles and ids are refused, and nobody is added", async () => {
  const carrel = await startShared();
  const owner = as(carrel, carrel.headers);
  const ada = await addPerson(carrel, " Ada ", {}, "ada@example.com");
  const bo = await addPerson(carrel, "bo");
  for (const body of [{}, { name: " " }, { name: "a\nb" }, { name: "x".repeat(129) }, { name: "Cy", email: "cy" }])
    expect(await owner.status("POST", "/api/people", body)).toBe(400);
  expect(await owner.status("POST", "/api/people", { name: "Cy", email: "ADA@example.com" })).toBe(409);
  expect(await owner.status("PATCH", `/api/people/${bo.id}`, { email: "Ada@example.com" })).toBe(409);
  expect(await owner.status("PUT", `/api/collections/family/members/${ada.id}`, { role: "owner" })).toBe(400);
  expect(await owner.status("PUT", `/api/collections/none/members/${ada.id}`, { role: "reader" })).toBe(404);
  expect(await owner.status("PUT", "/api/collections/family/members/none", { role: "reader" })).toBe(404);
  expect(await owner.status("POST", "/api/people/none/token")).toBe(404);
  expect((await carrel.get("/api/people")).people).toMatchObject([
    { name: "Ada", email: "ada@example.com", roles: [] },
    { name: "bo", email: null },
  ]);
});

test("no secret is stored, listed or logged, and a new token ends all that the old one gave", async () => {
  const lines = [];
  for (const level of ["log", "info", "warn", "error"]) {
    const spy = vi.spyOn(console, level).mockImplementation((...parts) => lines.push(parts.join(" ")));
    onTestFinished(() => spy.mockRestore());
  }
  const carrel = await startShared();
  const ada = await addPerson(carrel, "Ada", { family: "reader" });
  const browser = await signIn(carrel, { token: ada.token });
  const { invitation } = await browser.json("POST", `/api/people/${ada.id}/invitation`);
  const kept = [await dump("people", "credentials"), JSON.stringify(await carrel.get("/api/people")), ...lines];
  expect(kept.join()).not.toMatch(/carrel_\w{20}/);
  expect(await as(carrel, bearer(invitation)).status("GET", "/api/documents")).toBe(401);

  const { token } = await carrel.post(`/api/people/${ada.id}/token`);
  expect(await ada.status("GET", "/api/documents")).toBe(401);
  expect(await browser.status("GET", "/api/documents")).toBe(401);
  expect(await as(carrel, {}).status("POST", "/api/session", { invitation })).toBe(401);
  expect(await as(carrel, bearer(token)).json("GET", "/api/session")).toEqual({
    required: true,
    role: "reader",
    person: { id: ada.id, name: "Ada", roles: [{ collection: "family", role: "reader" }] },
  });
});

test("an invitation has its secret after the #, works once, and expires", async () => {
  const carrel = await startShared();
  const ada = await addPerson(carrel, "Ada", { family: "reader" });
  const invite = () => carrel.post(`/api/people/${ada.id}/invitation`);
  const [{ url, invitation }, late] = [await invite(), await invite()];
  expect(url).toBe(`http://localhost:8787/#invitation=${invitation}`);
  const redeem = (secret: string) => as(carrel, {}).status("POST", "/api/session", { invitation: secret });
  expect((await Promise.all([redeem(invitation), redeem(invitation)])).sort()).toEqual([200, 401]);
  expect(await redeem(ada.token)).toBe(401);
  movableClock()(7.1);
  expect(await redeem(late.invitation)).toBe(401);
});

test.each(["owner", "person"])("the %s's session lasts while it is used, and ends when it isn't", async (who) => {
  const carrel = await startShared();
  const { token } =
    who === "owner" ? { token: TOKENS.API_TOKEN } : await addPerson(carrel, "Ada", { family: "reader" });
  const [{ id }] = (await carrel.get("/api/documents?collection=family")).documents;
  let browser = await signIn(carrel, { token });
  const pass = movableClock();
  expect(cookieOf(await browser.send("GET", "/api/collections"))).toBeUndefined();
  for (const path of ["/api/session", `/api/documents/${id}/text`, "/api/collections"]) {
    pass(20);
    const response = await browser.send("GET", path);
    await response.bytes();
    expect([response.status, response.headers.get("Set-Cookie")]).toEqual([200, expect.stringContaining("=2592000")]);
    browser = as(carrel, { Cookie: cookieOf(response) });
  }
  pass(31);
  expect(await browser.status("GET", "/api/collections")).toBe(401);
});

test("a person's cookie is no use to another site, or after signing out", async () => {
  const carrel = await startShared();
  const { token } = await addPerson(carrel, "Ada", { family: "editor" });
  const [phone, laptop] = [await signIn(carrel, { token }), await signIn(carrel, { token })];
  const headers = { Origin: "https://other.test", "Sec-Fetch-Site": "same-site" };
  expect((await phone.send("GET", "/api/documents", undefined, { headers })).status).toBe(403);
  await phone.send("DELETE", "/api/session");
  expect(await phone.status("GET", "/api/documents")).toBe(401);
  expect(await laptop.status("GET", "/api/documents")).toBe(200);
});

test("removal holds at once, deletes the person's conversations, and leaves their documents", async () => {
  const carrel = await startShared();
  const ada = await addPerson(carrel, "Ada", { family: "editor" });
  const browser = await signIn(carrel, await carrel.post(`/api/people/${ada.id}/invitation`));
  await browser.json("POST", "/api/documents?wait=true", { documents: [{ path: "hers.md", content: "Stoats." }] });
  await browser.json("POST", "/api/chat", { query: `Privately: ${OTTERS}` });
  const { conversationId } = await carrel.chat(OTTERS, { collection: "family" });
  expect((await carrel.send("DELETE", `/api/people/${ada.id}`)).status).toBe(204);
  for (const client of [ada, browser]) expect(await client.status("GET", "/api/documents")).toBe(401);
  expect(await dump("people", "members", "credentials")).toBe("[[],[],[]]");
  expect(await dump("conversations", "turns", "turn_passages")).not.toContain("Privately");
  expect((await carrel.get(`/api/conversations/${conversationId}`)).turns).toHaveLength(1);
  expect((await carrel.get("/api/documents?collection=family")).documents).toHaveLength(2);
});

test("losing a collection closes one's conversations there, and a new one of that name isn't theirs", async () => {
  const carrel = await startShared();
  const ada = await addPerson(carrel, "Ada", { family: "reader" });
  const { conversationId } = await ada.json("POST", "/api/chat", { query: OTTERS });
  const statuses = async () => [
    await ada.status("GET", `/api/conversations/${conversationId}`),
    await ada.status("POST", "/api/chat", { query: OTTERS, conversationId }),
  ];
  await carrel.send("DELETE", `/api/collections/family/members/${ada.id}`);
  expect(await statuses()).toEqual([404, 404]);
  await grant(carrel, ada, "family", "reader");
  expect(await statuses()).toEqual([200, 200]);
  await carrel.send("DELETE", "/api/collections/family");
  await carrel.add({ "new.md": "Stoats." }, "family");
  expect(await ada.json("GET", "/api/collections")).toEqual({ collections: [] });
});

test("deleting many documents deletes none if one is only theirs to read", async () => {
  const carrel = await startShared();
  const [[own], [read], [hidden]] = await Promise.all(
    ["own", "read", "hidden"].map((name) => carrel.add({ a: "A." }, name)),
  );
  const ada = await addPerson(carrel, "Ada", { own: "editor", read: "reader" });
  expect(await ada.status("POST", "/api/documents/delete", { ids: [own.id, read.id] })).toBe(403);
  expect(await ada.json("POST", "/api/documents/delete", { ids: [own.id, hidden.id] })).toEqual({ deleted: [own.id] });
  expect((await carrel.get("/api/status")).documents).toBe(3);
});

test.each([
  ["/api/documents", "multipart/form-data; boundary=x"],
  ["/api/documents", "application/json"],
  ["/embed", "multipart/form-data; boundary=x"],
])("one who edits nothing is refused at %s before their %s is taken", async (path, type) => {
  const carrel = await startShared();
  const ada = await addPerson(carrel, "Ada", { family: "reader" });
  let megabytesLeft = 10;
  const body = new ReadableStream({
    pull: (output) => (megabytesLeft-- > 0 ? output.enqueue(new Uint8Array(1_000_000)) : output.close()),
  });
  const headers = { ...bearer(ada.token), "Content-Type": type };
  const response = await carrel.fetch(path, { method: "POST", headers, body });
  expect([response.status, (await response.json()).error]).toEqual([403, expect.stringContaining("an editor")]);
  expect(megabytesLeft).toBeGreaterThan(5);
});

test("access costs a person one query, and the owner none", async () => {
  const queries = [];
  const { DB } = env;
  const counting = { batch: DB.batch.bind(DB), prepare: (sql: string) => queries.push(sql) && DB.prepare(sql) };
  const carrel = startCarrel({ ...TOKENS, DB: counting });
  // The Worker has its copy by now, and the Ingestor's queries aren't counted.
  Object.assign(env, { DB });
  carrel.headers = bearer(TOKENS.API_TOKEN);
  const [{ id }] = await carrel.add({ a: "Otters." }, "family");
  const ada = await addPerson(carrel, "Ada", { family: "editor" });
  const browser = await signIn(carrel, { token: ada.token });
  for (const [method, path] of [
    ["GET", "/api/documents?collection=family"],
    ["GET", `/api/documents/${id}`],
    ["POST", "/api/documents/delete"],
  ] as const) {
    const costs = [];
    for (const client of [as(carrel, carrel.headers), ada, browser]) {
      const body = method === "POST" ? { ids: [(await carrel.add({ b: "Stoats." }, "family"))[0].id] } : undefined;
      queries.length = 0;
      expect(await client.status(method, path, body)).toBe(200);
      costs.push([...queries]);
    }
    const [owners, ...persons] = costs;
    expect(owners.join(), path).not.toMatch(/\b(people|credentials)\b/);
    for (const made of persons) expect(made.slice(1), path).toEqual(owners);
  }
});

test("Cloudflare Access makes everyone an owner, with a warning, until ACCESS_OWNERS names them", async () => {
  const ACCESS = { ...TOKENS, ACCESS_TEAM_DOMAIN: "team.cloudflareaccess.test", ACCESS_AUD: "app" };
  const carrel = await startShared(ACCESS);
  const { publicKey, privateKey } = await generateKeyPair("RS256");
  const keys = [{ ...(await exportJWK(publicKey)), kid: "1", alg: "RS256" }];
  carrel.ollama.intercept = ({ path }) => (path === "/cdn-cgi/access/certs" ? Response.json({ keys }) : undefined);
  const whoIs = async (email?: string) => {
    const assertion = await new SignJWT({ iss: "https://team.cloudflareaccess.test", aud: "app", email })
      .setExpirationTime("1h")
      .setProtectedHeader({ alg: "RS256", kid: "1" })
      .sign(privateKey);
    const { role, person } = await as(carrel, { "Cf-Access-Jwt-Assertion": assertion }).json("GET", "/api/session");
    return person?.name ?? role;
  };
  const { id, warnings } = await carrel.post("/api/people", { name: "Kay", email: "Kay@example.com" });
  expect(warnings).toEqual([expect.stringContaining("ACCESS_OWNERS")]);
  expect([await whoIs("kay@example.com"), await whoIs("any@example.com")]).toEqual(["owner", "owner"]);

  await carrel.restart({ ...ACCESS, ACCESS_OWNERS: "me@example.com, Kim@example.com" });
  expect((await carrel.get("/api/people")).warnings).toEqual([]);
  const emails = ["kim@example.com", "kay@example.com", "any@example.com", "\u212aim@example.com", undefined];
  expect(await Promise.all(emails.map(whoIs))).toEqual(["owner", "Kay", null, null, null]);
  await carrel.send("DELETE", `/api/people/${id}`);
  expect(await whoIs("kay@example.com")).toBeNull();
});
