import { judgeStatus } from "../../answer/check/judge/index.ts";
import type { ModelChoice, ServerStatus, Status } from "../../api/status.ts";
import { wantedEmbedder } from "../../ingest/embedding/plan.ts";
import { isPrivate } from "../../models/adapter/address.ts";
import type { ModelServer } from "../../models/adapter/server.ts";
import { answersPoorly, reasonFor, SUGGESTED_MODELS } from "../../models/choose.ts";
import { knowsOnlyEnglish, MULTILINGUAL_EMBEDDER } from "../../models/embedding/embedders.ts";
import { ModelError, orFailure } from "../../models/errors.ts";
import { sameModel } from "../../models/names.ts";
import { versionWarning } from "../../models/ollama/version.ts";
import type { Model, Role } from "../../models/types.ts";
import type { Services } from "../../services.ts";
import { findCollection, type StoredCollection } from "../../store/collections.ts";
import { sampleTexts } from "../../store/finding/sample.ts";
import { isEnglish } from "../../text/language.ts";

/** From this share of a collection's documents, another language is more than an exception. */
const FOREIGN_SHARE = 0.25;

/** A server, and its models or why it gave none. */
interface Surveyed {
  server: ModelServer;
  models: Model[] | ModelError;
}

/** The model servers, and the model that has each role. Each server is asked once, and all at the same time. */
export async function modelStatus(services: Services, collection: string): Promise<Pick<Status, "ollama" | "servers">> {
  const { chat, embedding, reranker, ollama } = services.models.servers;
  const [ofChat, ofOther] = await Promise.all([
    survey(chat),
    embedding !== ollama || chat !== ollama ? survey(embedding) : null,
  ]);
  const ofEmbedding = ofOther ?? ofChat;
  const main = embedding === ollama ? ofEmbedding : ofChat;
  const servers = await Promise.all([...new Set([ofChat, ofEmbedding])].map((one) => serverStatus(services, one)));
  if (reranker) {
    const { name, host } = reranker;
    servers.push({
      name,
      host,
      roles: ["rerank"],
      reachable: null,
      problem: null,
      version: null,
      warnings: exposure(host),
    });
  }
  const problem = main.models instanceof ModelError ? main.models.message : null;
  return {
    ollama: {
      reachable: problem === null,
      host: main.server.host,
      problem,
      embedding: await embeddingChoice(services, ofEmbedding, await findCollection(services.db, collection)),
      ...(await chatChoices(services, ofChat)),
      vision: await visionChoice(services, main),
    },
    servers,
  };
}

const survey = async (server: ModelServer): Promise<Surveyed> => ({
  server,
  models: await orFailure(server.installed(true).then(({ local }) => local)),
});

async function serverStatus(services: Services, { server, models }: Surveyed): Promise<ServerStatus> {
  const { servers } = services.models;
  const problem = models instanceof ModelError ? models.message : null;
  const version = server === servers.ollama && problem === null ? await servers.ollama.version() : null;
  const outdated = versionWarning(version);
  return {
    name: server.name,
    host: server.host,
    roles: (["chat", "embedding"] as const).filter((role) => servers[role] === server),
    reachable: problem === null,
    problem,
    version,
    warnings: [...(outdated ? [outdated] : []), ...exposure(server.host)],
  };
}

function exposure(host: string): string[] {
  if (isPrivate(host)) return [];
  const how = host.startsWith("https:") ? "" : ", unencrypted";
  return [
    `${host} isn't on this machine or a private network, going by its address. Your questions and your documents' text are sent there${how}.`,
  ];
}

async function embeddingChoice(
  services: Services,
  surveyed: Surveyed,
  collection: StoredCollection | null,
): Promise<ModelChoice> {
  if (surveyed.models instanceof ModelError) return lacking(surveyed.models);
  const { config, db } = services;
  const own = collection?.settings.embeddingModel;
  const named = own ?? config.TEXT_EMBEDDING_MODEL;
  const kept = collection?.active?.model;
  const embedder = await orFailure(wantedEmbedder(services, collection));
  if (embedder instanceof ModelError)
    return lacking(embedder, pullable(services, surveyed, "embedding", named ?? kept));
  const { model } = embedder;
  const reason = named
    ? `Named by ${own ? "the collection's settings" : "TEXT_EMBEDDING_MODEL"}.`
    : kept && sameModel(kept, model)
      ? "The collection was embedded with it."
      : reasonFor(model, "embedding", surveyed.models);
  const texts = collection && knowsOnlyEnglish(model) ? await sampleTexts(db, collection.id) : [];
  const foreign = texts.filter((text) => !isEnglish(text)).length;
  if (foreign === 0 || foreign < texts.length * FOREIGN_SHARE) return chosen(model, reason);
  const remedy = pullable(services, surveyed, "embedding")
    ? `Run \`ollama pull ${MULTILINGUAL_EMBEDDER}\`, and choose it in the collection's settings.`
    : `Serve one that knows it, such as ${MULTILINGUAL_EMBEDDER}.`;
  const warning = `${model} knows only English, and much of this collection is in another language, so search by meaning is poor. ${remedy}`;
  return chosen(model, reason, warning);
}

async function chatChoices(services: Services, surveyed: Surveyed): Promise<Pick<Status["ollama"], "chat" | "judge">> {
  const { models } = surveyed;
  if (models instanceof ModelError)
    return { chat: { ...lacking(models), window: null }, judge: { ...lacking(models), selfTest: null } };
  const named = services.config.LLM_MODEL;
  const model = await orFailure(services.models.chatModel());
  if (model instanceof ModelError) {
    const chat = { ...lacking(model, pullable(services, surveyed, "chat", named)), window: null };
    return { chat, judge: await judgeStatus(services, null) };
  }
  const better = !named && answersPoorly(model) && pullable(services, surveyed, "chat");
  const warning = better ? `${model.name} is likely to answer poorly. Run \`ollama pull ${better}\`.` : null;
  const reason = named ? "Named by LLM_MODEL." : reasonFor(model.name, "chat", models);
  return {
    chat: { ...chosen(model.name, reason, warning), window: model.window },
    judge: await judgeStatus(services, model),
  };
}

async function visionChoice(services: Services, surveyed: Surveyed): Promise<ModelChoice> {
  const named = services.config.VISION_MODEL;
  const { models } = surveyed;
  const isElsewhere = named && surveyed.server !== services.models.servers.chat;
  if (models instanceof ModelError && !isElsewhere) return lacking(models);
  const model = await orFailure(services.models.visionModel());
  if (model instanceof ModelError) return lacking(model, pullable(services, surveyed, "vision", named));
  const isNamed = named || models instanceof ModelError;
  return chosen(model.name, isNamed ? "Named by VISION_MODEL." : reasonFor(model.name, "vision", models));
}

/** What to download for a role, if its server is one that downloads. */
const pullable = ({ models }: Services, { server }: Surveyed, role: Role, named?: string): string | null =>
  server === models.servers.ollama ? (named ?? SUGGESTED_MODELS[role]) : null;

const chosen = (model: string, reason: string, warning: string | null = null): ModelChoice => ({
  model,
  problem: null,
  pull: null,
  reason,
  ...(warning && { warning }),
});

const lacking = ({ code, message }: ModelError, pull: string | null = null): ModelChoice => ({
  model: null,
  problem: message,
  pull: code === "model_missing" ? pull : null,
});
