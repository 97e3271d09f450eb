export type Attributes = Record<string, string | undefined>;

const words = (list: string): Set<string> => new Set(list.split(" "));

/** Elements that begin and end a line. */
export const BLOCKS = words(
  "address article aside blockquote body caption center dd details dialog div dl dt fieldset figcaption figure " +
    "footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol p pre section summary table td th tr ul",
);

const NEVER_SHOWN = words(
  "annotation annotation-xml audio canvas datalist iframe noembed noscript rp rt script select style svg template " +
    "textarea title video xml",
);
const PAGE_CONTROL = /(?:^|\s)(?:headerlink|hash-link|mw-editsection|mw-cite-backlink|mw-jump-link|skip-link)(?:\s|$)/;
const NAVIGATION_ROLES = words("navigation menu menubar search toolbar doc-toc doc-pagelist");
const SURROUNDINGS = words("header footer aside");
const SURROUNDING_ROLES = words("banner contentinfo complementary");
const NAVIGATION_NAME = /nav(?:bar|box|igation)?(?![a-z])|menu|breadcrumb|sidebar|pagination|footer|catlinks|\btoc\b/i;

/** Whether nothing in an element is part of what the page says. */
export function isUnseen(name: string, attributes: Attributes): boolean {
  if (NEVER_SHOWN.has(name) || PAGE_CONTROL.test(attributes.class ?? "")) return true;
  if (/\bpagebreak\b/.test(attributes["epub:type"] ?? attributes.role ?? "")) return name === "span";
  // The button of a fold-out holds its question.
  if (name === "button") return !("aria-expanded" in attributes);
  // Pages hide their whole body until a script has run, and the tabs that are not in front.
  if (name === "html" || name === "body" || attributes.role === "tabpanel") return false;
  if (/\bmwe-math/.test(attributes.class ?? "")) return name === "img";
  if (attributes["aria-hidden"] === "true" && !BLOCKS.has(name)) return true;
  const isHidden = attributes.hidden !== undefined && attributes.hidden !== "until-found";
  return isHidden || /display\s*:\s*none/i.test(attributes.style ?? "");
}

/** How sure an element's markup makes it that it is for getting around a site. */
export function navigationHint(name: string, attributes: Attributes): "declared" | "likely" | undefined {
  const { role = "", id = "", class: classes = "" } = attributes;
  if (name === "nav" || NAVIGATION_ROLES.has(role)) return "declared";
  if (name === "body" || name === "main" || name === "article") return undefined;
  const isLikely = SURROUNDINGS.has(name) || SURROUNDING_ROLES.has(role) || NAVIGATION_NAME.test(`${id} ${classes}`);
  return isLikely ? "likely" : undefined;
}
