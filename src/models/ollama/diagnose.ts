import { isTooLong, ModelError, unreachable } from "../errors.ts";

/** What a Workers VPC binding throws, and what it means. */
const TUNNEL_FAULTS: Record<string, string> = {
  connection_refused: "The tunnel is up, but Ollama refused the connection. Start it with `ollama serve`.",
  connection_timeout: "The tunnel could not connect to Ollama in time. Check the VPC service's host and port.",
  connection_read_timeout: "The tunnel gave up waiting for Ollama, which may be loading a model. Try again shortly.",
  destination_unavailable: "The tunnel is down. Check that the GPU box is awake and that cloudflared runs on it.",
  http_response_incomplete: "The tunnel lost Ollama's reply partway. Try again.",
  dns_error: "The tunnel could not resolve Ollama's host name. Check the VPC service's host.",
};

export function diagnoseConnection(cause: unknown, host: string): ModelError {
  const fault = Object.entries(TUNNEL_FAULTS).find(([code]) => String(cause).includes(code));
  const advice = fault ? `${fault[1]} (${fault[0]})` : "Start it with `ollama serve`, or set OLLAMA_HOST.";
  return unreachable("Ollama", host, advice, { cause });
}

export const isOllamaContent = (response: Response): boolean => !response.headers.get("content-type")?.includes("html");

/** Tells Ollama's own errors from those of a gate, tunnel or proxy in front of it. */
export async function diagnoseResponse(response: Response, host: string, model?: string): Promise<ModelError> {
  const body = await response.text();
  const ownMessage = errorField(body);
  const fromCloudflare = response.status >= 520 || /cloudflare/i.test(body);
  return ownMessage === null || fromCloudflare
    ? diagnoseIntermediary(response.status, body, host)
    : diagnoseOwnError(response.status, ownMessage, model);
}

export function diagnoseOwnError(status: number, message: string, model?: string): ModelError {
  const said = `Ollama said: ${message.slice(0, 300)}`;
  if (isTooLong(message)) return new ModelError("too_long", said);
  if (status === 404 && model) return missingModel(model);
  if (status === 501 || /does not support/.test(message)) return new ModelError("model_unsuitable", said);
  if (status === 503 || status === 429)
    return new ModelError("ollama_busy", `Ollama is busy: try again shortly. ${said}`);
  return new ModelError(status === 400 ? "input_refused" : "ollama_failed", said);
}

export const missingModel = (model: string): ModelError =>
  new ModelError("model_missing", `The model ${model} isn't installed. Run \`ollama pull ${model}\`.`);

function diagnoseIntermediary(status: number, body: string, host: string): ModelError {
  if (status !== 524) return unreachable("Ollama", host, adviceFor(status, body));
  return new ModelError(
    "ollama_timeout",
    "Cloudflare gave up after 125 s without a reply from Ollama (524), probably while a model was loading. Try again, or use a smaller model.",
  );
}

function adviceFor(status: number, body: string): string {
  const serviceToken =
    "Set OLLAMA_ACCESS_CLIENT_ID and OLLAMA_ACCESS_CLIENT_SECRET to a service token that a Service Auth policy of Cloudflare Access allows.";
  if (status >= 300 && status < 400) return `That address redirects to a login page. ${serviceToken}`;
  if (status === 403 && body === "")
    return "It refused the Host header (403). Give the tunnel `--http-host-header localhost:11434`, or start Ollama with OLLAMA_HOST=0.0.0.0.";
  if (status === 401 || status === 403) return `A gate before it denied access (${status}). ${serviceToken}`;
  if (status === 530)
    return "The tunnel is down (530). Check that the GPU box is awake and that cloudflared runs on it.";
  if (status >= 500)
    return `A proxy or tunnel answered with an error page (${status}): Ollama isn't running behind it. Start it with \`ollama serve\`.`;
  return `Something else answered, with a web page (${status}). Check OLLAMA_HOST, and any login in front of it.`;
}

function errorField(body: string): string | null {
  try {
    const { error }: { error?: unknown } = JSON.parse(body);
    return typeof error === "string" ? error : null;
  } catch {
    return null;
  }
}
