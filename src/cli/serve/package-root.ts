import { resolve } from "node:path";

/** The checkout or the installed package. The build puts every part of the command line directly in its dist/. */
export const PACKAGE_ROOT = resolve(import.meta.dirname, "..");
