import ignore, { type Ignore } from "ignore";

/** In this order, so that the second can take back what the first leaves out. */
export const IGNORE_FILES = [".gitignore", ".carrelignore"];

/** The ignore files of a folder and of those above it, up to where the walk began. */
export class IgnoreRules {
  /** The deepest first, since it has the last word. */
  readonly #levels: { folder: string; rules: Ignore }[];

  constructor(levels: { folder: string; rules: Ignore }[] = []) {
    this.#levels = levels;
  }

  /** `folder` is empty or ends in a slash. */
  with(folder: string, texts: string[]): IgnoreRules {
    if (texts.length === 0) return this;
    const rules = ignore({ ignorecase: process.platform !== "linux", allowRelativePaths: true });
    for (const text of texts) rules.add(text.normalize("NFC"));
    return new IgnoreRules([{ folder, rules }, ...this.#levels]);
  }

  /** A folder's path ends in a slash. */
  ignores(path: string): boolean {
    for (const { folder, rules } of this.#levels) {
      const { ignored, unignored } = rules.test(path.slice(folder.length));
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}
