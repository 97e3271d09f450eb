import { createRoute, z } from "@hono/zod-openapi";
import {
  Invitation,
  NewPerson,
  PeopleList,
  Person,
  PersonChange,
  PersonId,
  PersonWithToken,
} from "../../api/people.ts";
import type { Config } from "../../config.ts";
import { CarrelError } from "../../errors.ts";
import type { Services } from "../../services.ts";
import { issue, replaceToken } from "../../store/people/credentials.ts";
import { addPerson, changePerson, listPeople, removePerson } from "../../store/people/people.ts";
import { FAILURES, jsonBody, jsonReply, router } from "../context.ts";
import { existingPerson } from "../named.ts";

const HOUR_MS = 3_600_000;
/** The owner's link has to reach someone. A person's own goes straight to their other device. */
const INVITATION_MS = { owner: 7 * 24 * HOUR_MS, reader: HOUR_MS };

const params = z.object({ id: PersonId });
const WITH_TOKEN = { 200: jsonReply(PersonWithToken, "The person, with their token"), ...FAILURES };

export const peopleRoutes = router();

peopleRoutes.openapi(
  createRoute({
    method: "get",
    path: "/api/people",
    summary: "List the people, with their roles",
    responses: { 200: jsonReply(PeopleList, "All of them"), ...FAILURES },
  }),
  async (c) => {
    const { db, config } = c.var.services;
    return c.json({ people: await listPeople(db), warnings: warningsOf(config) }, 200);
  },
);

peopleRoutes.openapi(
  createRoute({
    method: "post",
    path: "/api/people",
    summary: "Add a person, who has no collection until one is granted",
    request: { body: jsonBody(NewPerson) },
    responses: WITH_TOKEN,
  }),
  async (c) => {
    const { services } = c.var;
    requireApiToken(services.config);
    const id = await addPerson(services.db, c.req.valid("json"));
    if (!id) throw emailTaken();
    return c.json(await withNewToken(services, id), 200);
  },
);

peopleRoutes.openapi(
  createRoute({
    method: "patch",
    path: "/api/people/{id}",
    summary: "Change a person's name or email address",
    request: { params, body: jsonBody(PersonChange) },
    responses: { 200: jsonReply(Person, "The person"), ...FAILURES },
  }),
  async (c) => {
    const { db } = c.var.services;
    const { id } = c.req.valid("param");
    const isDone = await changePerson(db, id, c.req.valid("json"));
    const person = await existingPerson(db, id);
    if (!isDone) throw emailTaken();
    return c.json(person, 200);
  },
);

peopleRoutes.openapi(
  createRoute({
    method: "delete",
    path: "/api/people/{id}",
    summary: "Remove a person at once, with their conversations. Their documents stay",
    request: { params },
    responses: { 204: { description: "Removed" }, ...FAILURES },
  }),
  async (c) => {
    const { db } = c.var.services;
    await removePerson(db, (await existingPerson(db, c.req.valid("param").id)).id);
    return c.body(null, 204);
  },
);

peopleRoutes.openapi(
  createRoute({
    method: "post",
    path: "/api/people/{id}/token",
    summary: "Replace a person's token, which also ends their sessions and invitations",
    request: { params },
    responses: WITH_TOKEN,
  }),
  async (c) => {
    requireApiToken(c.var.services.config);
    return c.json(await withNewToken(c.var.services, c.req.valid("param").id), 200);
  },
);

peopleRoutes.openapi(
  createRoute({
    method: "post",
    path: "/api/people/{id}/invitation",
    summary: "Make a link that signs one browser in. A person may make their own, for another device",
    request: { params },
    responses: { 200: jsonReply(Invitation, "It works once"), ...FAILURES },
  }),
  async (c) => {
    const { db, config } = c.var.services;
    requireApiToken(config);
    const { id } = await existingPerson(db, c.req.valid("param").id);
    const endsAt = Date.now() + INVITATION_MS[c.var.access.role];
    const invitation = await issue(db, id, "invitation", endsAt);
    const url = new URL(`/#invitation=${invitation}`, c.req.url);
    if (c.req.header("X-Forwarded-Proto") === "https") url.protocol = "https:";
    return c.json({ url: url.href, invitation, expiresAt: new Date(endsAt).toISOString() }, 200);
  },
);

async function withNewToken({ db, config }: Services, id: string): Promise<PersonWithToken> {
  const token = await replaceToken(db, id);
  return { ...(await existingPerson(db, id)), token, warnings: warningsOf(config) };
}

const NEEDS_API_TOKEN =
  "Sharing Carrel takes an owner's token. Set `API_TOKEN` to a long random secret, such as from `openssl rand -hex 32`, and restart Carrel.";
const ALL_ARE_OWNERS =
  "Everyone whom Cloudflare Access signs in is an owner, whatever roles you give them. To end that, set `ACCESS_OWNERS` to your own email address, and restart Carrel.";

function requireApiToken({ API_TOKEN }: Config): void {
  if (!API_TOKEN) throw new CarrelError(409, "no_api_token", NEEDS_API_TOKEN);
}

const warningsOf = ({ API_TOKEN, ACCESS_AUD, ACCESS_OWNERS }: Config): string[] => [
  ...(API_TOKEN ? [] : [NEEDS_API_TOKEN]),
  ...(ACCESS_AUD && !ACCESS_OWNERS ? [ALL_ARE_OWNERS] : []),
];

const emailTaken = (): CarrelError =>
  new CarrelError(409, "email_taken", "Another person has this email address. Change theirs first.");
