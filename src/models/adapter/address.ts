/** The ranges of loopback, of private and link-local networks, and of carrier-grade NAT, which Tailscale uses. */
const PRIVATE_IPV4 = /^(127|10|192\.168|169\.254|172\.(1[6-9]|2\d|3[01])|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))\./;
const PRIVATE_IPV6 = /^\[(::1\]|f[cd][\da-f]{2}:|fe[89ab][\da-f]:)/;
const PRIVATE_NAME = /^[^.]+$|\.(localhost|local|internal|lan|home|home\.arpa|ts\.net)$/;

/** Whether an address is on this machine or a private network. A Worker can't resolve names, so it goes by their form. */
export function isPrivate(address: string): boolean {
  const host = new URL(address).hostname.replace(/\.$/, "");
  if (host.startsWith("[")) return PRIVATE_IPV6.test(host);
  return (/^[\d.]+$/.test(host) ? PRIVATE_IPV4 : PRIVATE_NAME).test(host);
}

/** Without a login or a query, either of which may be a secret. */
export const shownAddress = ({ origin, pathname }: URL): string => origin + pathname.replace(/\/$/, "");

/** The `user:password@` of an address, as the value of an `Authorization` header. */
export function basicLogin({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${new TextEncoder().encode(decodeURIComponent(`${username}:${password}`)).toBase64()}`;
}
