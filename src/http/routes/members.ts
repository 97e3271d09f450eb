import { createRoute, z } from "@hono/zod-openapi";
import { MemberRole, Person, PersonId } from "../../api/people.ts";
import { grantRole, withdrawRole } from "../../store/people/people.ts";
import { FAILURES, jsonBody, jsonReply, router } from "../context.ts";
import { CollectionParameter, existingCollection, existingPerson } from "../named.ts";

const path = "/api/collections/{name}/members/{id}";
const params = CollectionParameter.extend({ id: PersonId });

export const memberRoutes = router();

memberRoutes.openapi(
  createRoute({
    method: "put",
    path,
    summary: "Give a person a role in a collection",
    request: { params, body: jsonBody(z.object({ role: MemberRole })) },
    responses: { 200: jsonReply(Person, "The person, with all their roles"), ...FAILURES },
  }),
  async (c) => {
    const { db } = c.var.services;
    const { name, id } = c.req.valid("param");
    await grantRole(db, id, (await existingCollection(db, name)).id, c.req.valid("json").role);
    return c.json(await existingPerson(db, id), 200);
  },
);

memberRoutes.openapi(
  createRoute({
    method: "delete",
    path,
    summary: "Withdraw a person's role, which closes their conversations there until they get one again",
    request: { params },
    responses: { 204: { description: "They have none there" }, ...FAILURES },
  }),
  async (c) => {
    const { db } = c.var.services;
    const { name, id } = c.req.valid("param");
    const [person, collection] = await Promise.all([existingPerson(db, id), existingCollection(db, name)]);
    await withdrawRole(db, person.id, collection.id);
    return c.body(null, 204);
  },
);
