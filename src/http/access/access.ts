import type { Asker } from "../../answer/asking.ts";
import type { MemberRole } from "../../api/people.ts";
import type { Role, SignedIn } from "../../api/session.ts";
import type { Config } from "../../config.ts";
import { CarrelError } from "../../errors.ts";
import type { Proven } from "../../store/people/credentials.ts";
import type { Rule } from "./rules.ts";

/** The owner, READ_TOKEN's holder, or a person. */
export type Caller = { role: Role; person?: undefined } | ({ role: "reader" } & Proven);

export const forbidden = (message: string): CarrelError => new CarrelError(403, "forbidden", message);

/** What one request's caller may reach. To a person, another's collection and one that doesn't exist are alike. */
export class Access implements Asker {
  readonly role: Role;
  readonly person: SignedIn | undefined;
  readonly personId: string | null;
  /** Empty for a person who has no collection. */
  readonly defaultCollection: string;
  /** Whether the route has asked what its caller may reach. */
  wasConsulted = false;
  readonly #caller: Caller;
  readonly #writes: boolean;

  constructor(caller: Caller, rule: Rule, { COLLECTION_NAME }: Config) {
    this.#caller = caller;
    this.#writes = rule === "editor";
    this.role = caller.role;
    this.person = caller.person;
    this.personId = caller.person?.id ?? null;
    const theirs = caller.person?.roles.map(({ collection }) => collection);
    this.defaultCollection = !theirs || theirs.includes(COLLECTION_NAME) ? COLLECTION_NAME : (theirs[0] ?? "");
  }

  /** READ_TOKEN and the widget stand for nobody in particular. */
  get hasConversations(): boolean {
    return this.role === "owner" || this.person !== undefined;
  }

  sees(collection: string): boolean {
    return this.#roleIn(collection) !== undefined;
  }

  /** Those of the things whose collection the caller sees. */
  visible<Thing>(things: Thing[], collectionOf: (thing: Thing) => string): Thing[] {
    this.wasConsulted = true;
    return things.filter((thing) => this.sees(collectionOf(thing)));
  }

  /** The name to work with, if the caller's role there is enough for this route. */
  collection(name = this.defaultCollection): string {
    const role = this.#roleIn(name);
    if (this.#writes && role !== "editor") {
      throw forbidden(
        role
          ? `You may read ${name}, but not change it. Ask the owner to make you an editor.`
          : "You have no collection of this name, and only the owner makes new ones. /api/collections lists yours.",
      );
    }
    if (role) return name;
    throw new CarrelError(
      404,
      "collection_not_found",
      name
        ? `There is no collection named ${name}. /api/collections lists yours.`
        : "No collection has been shared with you yet. Ask the owner.",
    );
  }

  /** For a body that names its collection somewhere within: one who could add to none needn't have it stored first. */
  requireEditorSomewhere(): void {
    if (this.person?.roles.every(({ role }) => role !== "editor"))
      throw forbidden("You may change no collection. Ask the owner to make you an editor.");
  }

  /** Those of the request's documents that exist for the caller. One whose role falls short for any is refused. */
  documents(ids: string[]): string[] {
    this.wasConsulted = true;
    const caller = this.#caller;
    if (!caller.person) return ids;
    return ids.filter((id) => {
      const home = caller.homes.get(id);
      if (home === undefined || !this.sees(home)) return false;
      this.collection(home);
      return true;
    });
  }

  #roleIn(name: string): MemberRole | undefined {
    this.wasConsulted = true;
    if (this.person) return this.person.roles.find(({ collection }) => collection === name)?.role;
    return this.role === "owner" ? "editor" : "reader";
  }
}
