import { setTimeout } from "node:timers/promises";

export async function request<Reply>(url: string, init?: RequestInit): Promise<Reply> {
  const response = await fetch(url, init);
  const text = await response.text();
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${text}`);
  return JSON.parse(text || "null");
}

export const post = <Reply>(url: string, body: object): Promise<Reply> =>
  request(url, { method: "POST", body: JSON.stringify(body), headers: { "Content-Type": "application/json" } });

/** After seconds of work on this thread, servers have closed their idle connections, and `fetch` has yet to hear of it. */
export const forgetClosedConnections = (): Promise<void> => setTimeout(100);
