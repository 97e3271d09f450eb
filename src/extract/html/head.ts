import { type Properties, properties } from "../flow/properties.ts";
import { HtmlParser } from "./parser.ts";

const NAMES = {
  author: ["author", "dc.creator", "citation_author"],
  date: ["article:published_time", "date", "dc.date", "dcterms.created", "created"],
};

/** What the start of a page says about the page. */
export function readHead(start: string): { charset: string | undefined; stated: Properties } {
  const meta = new Map<string, string>();
  let [title, inTitle, titleIsPast] = ["", false, false];
  const parser = new HtmlParser(
    {
      onopentag(name, attributes) {
        // A drawing has titles of its own.
        titleIsPast ||= name === "svg";
        inTitle = name === "title" && !titleIsPast;
        if (name !== "meta") return;
        const { charset, content = "" } = attributes;
        const key = charset ? "charset" : (attributes.name ?? attributes.property ?? attributes["http-equiv"] ?? "");
        if (!meta.has(key.toLowerCase())) meta.set(key.toLowerCase(), charset ?? content);
      },
      ontext(text) {
        if (inTitle) title += text;
      },
      onclosetag() {
        titleIsPast ||= inTitle;
        inTitle = false;
      },
    },
    { xhtml: true },
  );
  parser.end(start);
  const first = (names: string[]): string | undefined => names.map((name) => meta.get(name)).find(Boolean);
  const charset =
    meta.get("charset") ??
    /charset\s*=\s*["']?([\w-]+)/i.exec(meta.get("content-type") ?? "")?.[1] ??
    /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1];
  const stated = { title: title || meta.get("og:title"), author: first(NAMES.author), date: first(NAMES.date) };
  return { charset, stated: properties(stated) };
}
