import { readFileSync } from "node:fs";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { deploy } from "../../scripts/deploy/steps.ts";

const config = parse(readFileSync("wrangler.toml", "utf8"));
const READER = "deploy --config wrangler.reader.toml --name carrel-reader";
const WITH_VECTORIZE = {
  ...config.env.edge,
  vpc_services: [{ service_id: "019a" }],
  vectorize: [{ index_name: "carrel" }],
};

/** An account, as Wrangler's JSON listings show it. */
function account(listings: Record<string, object[]>) {
  const changes = [];
  const wrangler = (args, { capture, input } = {}) => {
    if (!capture) changes.push([...args, ...(input ? ["<", input] : [])].join(" "));
    return JSON.stringify(listings[args.slice(0, 2).join(" ")] ?? []);
  };
  return { changes, wrangler };
}

test("a first deployment makes the Vectorize indexes before the Worker, and then a token", () => {
  const { changes, wrangler } = account({});
  const token = deploy(wrangler, WITH_VECTORIZE, "1024");
  expect(token).toMatch(/^[\w-]{43}$/);
  expect(changes).toEqual([
    "vectorize create carrel --dimensions 1024 --metric cosine --no-update-config",
    "vectorize create-metadata-index carrel --property-name revision --type number",
    "vectorize create-metadata-index carrel --property-name lot --type number",
    READER,
    "deploy",
    `secret put API_TOKEN < ${token}`,
  ]);
});

test("a later one only deploys", () => {
  const { changes, wrangler } = account({
    "vectorize list": [{ name: "carrel" }],
    "vectorize list-metadata-index": [{ propertyName: "lot" }, { propertyName: "revision" }],
    "secret list": [{ name: "API_TOKEN" }],
  });
  expect([deploy(wrangler, WITH_VECTORIZE, "768"), changes]).toEqual([null, [READER, "deploy"]]);
});

test.each([{}, { vpc_services: [{ service_id: "00000000-0000-0000-0000-000000000000" }] }])(
  "nothing is deployed without a way to Ollama",
  (edge) => {
    const { changes, wrangler } = account({});
    expect(() => deploy(wrangler, edge, "768")).toThrow("no way to Ollama");
    expect(changes).toEqual([]);
  },
);

test("other servers can stand in for Ollama, but only if they have both its roles", () => {
  const { changes, wrangler } = account({ "secret list": [{ name: "API_TOKEN" }] });
  const edge = (vars: object) => ({ services: config.env.edge.services, vars });
  const CHAT_URL = "https://chat.example.com/v1";
  expect(() => deploy(wrangler, edge({ CHAT_URL }), "768")).toThrow("no way to Ollama");
  deploy(wrangler, edge({ CHAT_URL, EMBEDDING_URL: "https://embed.example.com/v1" }), "768");
  expect(changes).toEqual([READER, "deploy"]);
});

test("the edge has every local binding, since Wrangler's environments inherit none", () => {
  const names = ({ d1_databases, r2_buckets, durable_objects }) => [
    [...d1_databases, ...r2_buckets].map(({ binding }) => binding),
    durable_objects,
  ];
  expect(names(config.env.edge)).toEqual(names(config));
});

test("the reader has the same runtime as the Worker, no public address and no storage", () => {
  const reader = parse(readFileSync("wrangler.reader.toml", "utf8"));
  expect(reader).toMatchObject({
    compatibility_date: config.compatibility_date,
    workers_dev: false,
    preview_urls: false,
  });
  expect(config.env.edge).toMatchObject({ main: "src/serving-worker.ts", vars: { READER_PLACE: "edge" } });
  expect(Object.keys(reader).filter((key) => /route|d1|r2|durable|services/.test(key))).toEqual([]);
});
