// What programs are written against: routes, fields, settings, commands and flags.
import { fileURLToPath } from "node:url";
import { program } from "../../src/cli/program.ts";
import { SETTING_NAMES } from "../../src/config.ts";
import { call, type Server } from "./process.ts";

export const INTERFACES = fileURLToPath(new URL("../fixtures/interfaces", import.meta.url));

export async function interfaceOf(server: Server) {
  const commands = program.commands.flatMap((command) => {
    const flags = command.options.flatMap(({ short, long }) => [short ?? [], long ?? []].flat());
    return [command.name(), ...flags.map((flag) => `${command.name()} ${flag}`)];
  });
  return { settings: SETTING_NAMES, commands, api: await call(server, "/openapi.json") };
}

/** Each way in which a program that was written against `old` could fail with `now`. */
export function breaksOf(old, now): string[] {
  const gone = (kind: string) => old[kind].filter((name) => !now[kind].includes(name)).map((name) => `${name} is gone`);
  const routes = Object.entries(old.api.paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, was]) => {
      const is = now.api.paths[path]?.[method];
      const at = `${method.toUpperCase()} ${path}`;
      if (!is) return `${at} is gone`;
      const compare = (side: "request" | "reply", part) =>
        differences(resolved(part(was), old.api), resolved(part(is), now.api), side, `${at} ${side}`);
      return [...compare("request", requestOf), ...compare("reply", repliesOf)];
    }),
  );
  return [...gone("settings"), ...gone("commands"), ...routes];
}

const objectOf = (entries, required = []) => ({ type: "object", properties: Object.fromEntries(entries), required });
const bodiesOf = (content = {}) => Object.entries(content).map(([type, { schema }]) => [type, schema ?? {}]);

const requestOf = ({ parameters = [], requestBody }) =>
  objectOf(
    [...parameters.map(({ name, schema }) => [name, schema]), ...bodiesOf(requestBody?.content)],
    parameters.filter(({ required }) => required).map(({ name }) => name),
  );

const repliesOf = ({ responses }) =>
  objectOf(Object.entries(responses).map(([status, { content }]) => [status, objectOf(bodiesOf(content))]));

/** With references followed, and the parts of an `allOf` merged. */
function resolved(schema, api) {
  if (typeof schema !== "object" || schema === null) return schema;
  if (Array.isArray(schema)) return schema.map((each) => resolved(each, api));
  if (schema.$ref) return resolved(api.components.schemas[schema.$ref.split("/").at(-1)], api);
  const own = Object.fromEntries(Object.entries(schema).map(([key, value]) => [key, resolved(value, api)]));
  if (!own.allOf) return own;
  const properties = Object.assign({}, ...own.allOf.map((part) => part.properties));
  return Object.assign({}, ...own.allOf, { properties, required: own.allOf.flatMap((part) => part.required ?? []) });
}

/** A request may come to allow more, and a reply to promise more. Neither may lose a field. */
function differences(was, is, side: "request" | "reply", at: string): string[] {
  const isRequest = side === "request";
  const [narrow, wide] = isRequest ? [was, is] : [is, was];
  const formsOf = (schema) => schema.oneOf ?? schema.anyOf ?? [schema];
  if (formsOf(was).length > 1 || formsOf(is).length > 1) {
    return formsOf(narrow).flatMap((form) => {
      const tries = formsOf(wide).map((other) => differences(...(isRequest ? [form, other] : [other, form]), side, at));
      return tries.toSorted((one, other) => one.length - other.length)[0];
    });
  }
  const beyond = (key: string) =>
    key in wide ? [narrow[key] ?? "anything"].flat().filter((value) => ![wide[key]].flat().includes(value)) : [];
  const tighter = (keys: string[], sign: number) =>
    keys.filter((key) => isRequest && key in is && !(sign * is[key] >= sign * was[key]));
  return [
    ...[...beyond("type"), ...beyond("enum")].map((value) => `${at} ${isRequest ? "refuses" : "may be"} ${value}`),
    ...(wide.required ?? [])
      .filter((name) => !narrow.required?.includes(name))
      .map((name) => `${at} ${isRequest ? "needs" : "may lack"} ${name}`),
    ...[...tighter(["maximum", "maxLength", "maxItems"], 1), ...tighter(["minimum", "minLength", "minItems"], -1)].map(
      (key) => `${at} has a tighter ${key}`,
    ),
    ...(was.items && is.items ? differences(was.items, is.items, side, `${at}[]`) : []),
    ...Object.entries(was.properties ?? {}).flatMap(([name, field]) =>
      is.properties?.[name] ? differences(field, is.properties[name], side, `${at}.${name}`) : `${at}.${name} is gone`,
    ),
  ];
}
