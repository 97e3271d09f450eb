import { Argument, Option } from "commander";
import type { Invitation, MemberRole, PeopleList, Person, PersonWithToken } from "../../api/people.ts";
import type { Status } from "../../api/status.ts";
import type { Client } from "../client/client.ts";
import { type ClientOptions, clientCommand, connect } from "../command.ts";
import { Failure } from "../failure.ts";
import { note, print, printJson, safeLine, warn } from "../output/terminal.ts";

interface Options extends ClientOptions {
  role?: MemberRole;
  email?: string;
}

/** Does its work, and gives the API's reply with a way to show it. */
type Action = (client: Client, who: string, options: Options) => Promise<[reply: object, show: () => void]>;

const ACTIONS = {
  async list(client) {
    const reply = await client.get<PeopleList>("/api/people");
    const show = (): void => {
      reply.people.forEach(printPerson);
      if (reply.people.length === 0) note("Nobody yet. `carrel people add NAME` adds someone.");
      reply.warnings.forEach(warn);
    };
    return [reply, show];
  },

  async add(client, name, { email, role }) {
    // The collection is looked for first, so that a wrong name leaves nobody half added.
    const members = role || client.collection ? await membersPath(client) : null;
    const added = await client.post<PersonWithToken>("/api/people", { name, email });
    const person = { ...added, ...(members && (await grant(client, members, added, role))) };
    return [person, () => printToken(person)];
  },

  async invite(client, who) {
    const person = await find(client, who);
    const made = await client.json<Invitation>("POST", `${pathOf(person)}/invitation`);
    // Behind a tunnel, the server may not know its own address.
    const invitation = { ...made, url: `${client.url}/${new URL(made.url).hash}` };
    const show = (): void => {
      print(invitation.url);
      note(`It signs one browser in as ${safeLine(person.name)}, until ${new Date(made.expiresAt).toLocaleString()}.`);
      if (/^(localhost|127\.|\[::1\])/.test(new URL(client.url).host))
        warn("That address works only on this machine. Give --url the one that they use.");
    };
    return [invitation, show];
  },

  async grant(client, who, { role }) {
    const person = await grant(client, await membersPath(client), await find(client, who), role);
    return [person, () => printPerson(person)];
  },

  async withdraw(client, who) {
    const { id } = await find(client, who);
    await client.send("DELETE", `${await membersPath(client)}/${id}`);
    const person = await find(client, id);
    return [person, () => printPerson(person)];
  },

  async token(client, who) {
    const person = await client.json<PersonWithToken>("POST", `${pathOf(await find(client, who))}/token`);
    return [person, () => printToken(person)];
  },

  async email(client, who, { email }) {
    if (email === undefined) throw new Failure('Give the address with --email, or --email "" for none.');
    const person = await client.json<Person>("PATCH", pathOf(await find(client, who)), {
      json: { email: email || null },
    });
    return [person, () => printPerson(person)];
  },

  async remove(client, who) {
    const person = await find(client, who);
    await client.send("DELETE", pathOf(person));
    return [{ deleted: person.id }, () => print(`Removed ${safeLine(person.name)}, with their conversations.`)];
  },
} satisfies Record<string, Action>;

export const peopleCommand = clientCommand("people")
  .description("List, add, invite and remove people, and give them roles")
  .addArgument(new Argument("[action]", "what to do").choices(Object.keys(ACTIONS)).default("list"))
  .argument("[person]", "a name or an id")
  .addOption(new Option("--role <role>", "with add or grant, if not reader").choices(["reader", "editor"]))
  .option("--email <address>", "with add or email: the address that Cloudflare Access knows them by")
  .examples({
    "carrel people add Ada -c family --role editor": "Add a person with a role, and print their token",
    "carrel people invite Ada --url https://carrel.example.com": "Print a link that signs one browser in",
    "carrel people grant Ada -c papers": "Let them read another collection; withdraw undoes it",
    "carrel people token Ada": "Replace their token, and sign them out everywhere",
  })
  .action(async (action: keyof typeof ACTIONS, who: string | undefined, options: Options) => {
    if (!who && action !== "list") throw new Failure(`Name the person, as in \`carrel people ${action} Ada\`.`);
    const [reply, show] = await ACTIONS[action](connect(options), who ?? "", options);
    if (options.json) printJson(reply);
    else show();
  });

const pathOf = ({ id }: Person): string => `/api/people/${id}`;

async function find(client: Client, who: string): Promise<Person> {
  const { people } = await client.get<PeopleList>("/api/people");
  const fold = (name: string): string => name.trim().normalize("NFC").toLowerCase();
  const [person, namesake] = people.filter(({ id, name }) => id === who || fold(name) === fold(who));
  if (!person) throw new Failure(`Nobody is called ${who}. \`carrel people\` lists them.`);
  if (namesake) throw new Failure(`Several people are called ${who}. Give an id, which \`carrel people\` shows.`);
  return person;
}

async function membersPath(client: Client): Promise<string> {
  const name = client.collection ?? (await client.get<Status>("/api/status")).defaultCollection;
  const path = `/api/collections/${encodeURIComponent(name)}`;
  await client.get(path);
  return `${path}/members`;
}

const grant = (client: Client, members: string, { id }: Person, role: MemberRole = "reader"): Promise<Person> =>
  client.json("PUT", `${members}/${id}`, { json: { role } });

function printPerson({ id, name, email, roles, hasWayIn }: Person): void {
  const theirs = roles.map(({ collection, role }) => `${role} of ${collection}`).join(", ") || "no collection";
  const remarks = [email, theirs, !hasWayIn && "needs an invitation or a token"].filter(Boolean).join("; ");
  print(["dim", `${id}  `], ["bold", safeLine(name)], `  ${safeLine(remarks)}`);
}

/** The token alone is the output, so that a script can take it. */
function printToken({ name, token, roles, warnings }: PersonWithToken): void {
  print(token);
  note(`That is ${safeLine(name)}'s token. It can't be shown again. \`carrel people invite\` makes a link instead.`);
  if (roles.length === 0) note("They see nothing until `carrel people grant` gives them a collection.");
  warnings.forEach(warn);
}
