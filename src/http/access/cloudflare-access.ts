import { createRemoteJWKSet, type JWKSCacheInput, jwksCache, jwtVerify } from "jose";
import type { Config } from "../../config.ts";
import { CarrelError } from "../../errors.ts";

/** The keys are kept as plain data, because one request may not await another's fetch. */
const keysByConfig = new WeakMap<Config, JWKSCacheInput>();

const KEY_FAULTS = ["ERR_JWKS_TIMEOUT", "ERR_JWKS_INVALID", "ERR_JOSE_GENERIC"];

/** Whether Cloudflare Access signed this assertion, for this application, and it hasn't expired. */
export async function isAccessUser(config: Config, assertion: string): Promise<boolean> {
  const { ACCESS_TEAM_DOMAIN: issuer, ACCESS_AUD: audience } = config;
  const cache = keysByConfig.get(config) ?? {};
  keysByConfig.set(config, cache);
  const keys = createRemoteJWKSet(new URL("/cdn-cgi/access/certs", issuer), { [jwksCache]: cache });
  try {
    await jwtVerify(assertion, keys, { issuer, audience, algorithms: ["RS256"], requiredClaims: ["exp"] });
    return true;
  } catch (cause) {
    const code = cause instanceof Error && "code" in cause ? String(cause.code) : "";
    if (code.startsWith("ERR_J") && !KEY_FAULTS.includes(code)) return false;
    throw new CarrelError(
      503,
      "access_keys_unavailable",
      "Cloudflare Access's keys can't be fetched. Check ACCESS_TEAM_DOMAIN, and try again.",
      { cause },
    );
  }
}
