// npm runs this after installing in a checkout, before packing, and in its own clone when it installs from git.
import { existsSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installDependencies, npm } from "./npm.mjs";

/** Wrangler takes these from no setting of wrangler.toml, but it does load .env.local into its environment. */
const QUIET_WRANGLER = `# Written on install, so that \`wrangler dev\` contacts no host and opens no explorer. Your settings go in .env.
CLOUDFLARE_CF_FETCH_ENABLED=false
WRANGLER_HIDE_BANNER=true
WRANGLER_NO_SKILLS_UPDATE_PROMPTS=true
WRANGLER_SEND_METRICS=false
X_LOCAL_EXPLORER=false
X_LOCAL_OBSERVABILITY=false
`;

refuseBrokenGlobalInstall();
if (!existsSync(".env.local")) writeFileSync(".env.local", QUIET_WRANGLER);
if (existsSync("node_modules/esbuild")) npm("run --silent build");
else installDependencies();

/**
 * In a global install from git, npm 11 passes `--global` on to the install that should give its temporary clone the
 * build tools. That one replaces the package's folder, and the dependencies being unpacked there, with a link to the
 * clone. No script can mend that, so this says what works instead.
 */
function refuseBrokenGlobalInstall() {
  const { _PACOTE_NO_PREPARE_: isGitInstall, npm_config_global_prefix: prefix } = process.env;
  if (!isGitInstall || !prefix) return;
  const folder = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/carrel");
  if (!existsSync(folder) || realpathSync(folder) !== realpathSync(".")) return;
  console.error("This npm can't install from git globally. Run `npm pack` on the git URL, and install its tarball.");
  process.exit(1);
}
