import { CarrelError } from "../../errors.ts";

const LOOPBACK_NAME = /^(localhost\.?|.+\.localhost|127(\.\d+){3}|\[::1\])$/;
const LOOPBACK_ADDRESS = /^((::ffff:)?127(\.\d+){3}|::1)$/;
/** What tunnels and proxies add, even when they rewrite Host. */
const FORWARDING_HEADER =
  /^(forwarded|via|cdn-loop|x-forwarded-.+|x-(real|client)-ip|true-client-ip|cf-(ray|visitor|ipcountry|warp-tag-id|access-.+)|tailscale-.+|ngrok-.+)$/;

const REMEDY =
  "Set API_TOKEN to a long random secret to serve others, or open Carrel at http://localhost on its own machine.";

/** With no credentials set, being on this machine is the only proof there is. A deployed Worker never sees such a request. */
export function checkDirectLoopback({ url, headers }: Request): void {
  const hosts = [url, `http://${headers.get("Host") ?? "localhost"}`];
  if (!hosts.every((host) => LOOPBACK_NAME.test(URL.parse(host)?.hostname ?? ""))) {
    throw new CarrelError(403, "foreign_host", `Without a token, Carrel answers only to localhost. ${REMEDY}`);
  }
  // `wrangler dev` sets this one to the peer's address.
  const isLocalPeer = LOOPBACK_ADDRESS.test(headers.get("CF-Connecting-IP") ?? "::1");
  if (!isLocalPeer || [...headers.keys()].some((name) => FORWARDING_HEADER.test(name))) {
    throw new CarrelError(
      403,
      "forwarded_request",
      `Without a token, Carrel doesn't answer through a tunnel or proxy. ${REMEDY}`,
    );
  }
}

/** A browser lends its cookies, and its place on this machine, to any page. Only Carrel's own may use them. */
export function checkOwnPage({ url, headers, method }: Request): void {
  const site = headers.get("Sec-Fetch-Site");
  const origin = headers.get("Origin");
  // The browser's own verdict holds behind a tunnel too, where Host may have been rewritten.
  if (site === "same-origin") return;
  const ownHosts = [new URL(url).host, headers.get("X-Forwarded-Host")];
  const isFollowedLink = method === "GET" && headers.get("Sec-Fetch-Dest") === "document";
  const isOwnOrigin = ownHosts.includes(URL.parse(origin ?? "")?.host ?? "");
  const isFromNoPage = site === null || site === "none" || isFollowedLink;
  if (origin === null ? isFromNoPage : isOwnOrigin) return;
  throw new CarrelError(
    403,
    "foreign_origin",
    "Another site's page may not use Carrel. Set API_TOKEN and send it from a program, or use the widget for a public collection.",
  );
}
