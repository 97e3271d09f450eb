/** Names are local: a file may choose any prefixes, and strict OOXML differs from the usual kind only in namespaces. */
export interface XmlElement {
  name: string;
  /** By their names as written. Look them up with `attribute`. */
  attributes: Record<string, string>;
  children: (XmlElement | string)[];
  parent: XmlElement | undefined;
}

export function attribute(element: XmlElement | undefined, name: string): string | undefined {
  return element && (element.attributes[name] ?? prefixedAttribute(element, name));
}

/** For `r:id`, which can stand beside a plain `id`. */
export function prefixedAttribute(element: XmlElement, name: string): string | undefined {
  for (const key in element.attributes) {
    if (key.endsWith(name) && key[key.length - name.length - 1] === ":") return element.attributes[key];
  }
  return undefined;
}

export function integerAttribute(element: XmlElement | undefined, name: string): number | undefined {
  return integer(attribute(element, name));
}

export function integer(text: string | undefined): number | undefined {
  const value = Number.parseInt(text ?? "", 10);
  return Number.isSafeInteger(value) ? value : undefined;
}

export const isTrue = (value: string | undefined): boolean => value === "1" || value === "true" || value === "on";

/** Follows a path of names, taking the first child of each. */
export function child(element: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  let found = element;
  for (const name of path) {
    found = found?.children.find((node): node is XmlElement => typeof node !== "string" && node.name === name);
  }
  return found;
}

/** The child elements of that name, or all of them. */
export function children(element: XmlElement | undefined, name?: string): XmlElement[] {
  const wanted = (node: XmlElement | string): node is XmlElement =>
    typeof node !== "string" && (name === undefined || node.name === name);
  return element?.children.filter(wanted) ?? [];
}

/** The outermost elements below this one that have one of the names, in document order. */
export function descendants(element: XmlElement | undefined, ...names: string[]): XmlElement[] {
  const found: XmlElement[] = [];
  const visit = (parent: XmlElement | undefined): void => {
    for (const node of children(parent)) {
      if (names.includes(node.name)) found.push(node);
      else visit(node);
    }
  };
  visit(element);
  return found;
}

export function textOf(node: XmlElement | string | undefined): string {
  if (typeof node === "string") return node;
  let text = "";
  for (const inner of node?.children ?? []) text += textOf(inner);
  return text;
}
