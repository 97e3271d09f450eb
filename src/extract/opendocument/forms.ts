import { attribute, children, descendants, isTrue, textOf, type XmlElement } from "../container/xml-element.ts";

const FIELDS = ["text", "textarea", "formatted-text", "number", "date", "time", "combobox", "fixed-text"];

/** What each control of a form shows, by its id. The controls are declared apart from the text that places them. */
export function formValues(forms: XmlElement): [id: string | undefined, value: string][] {
  const controls = descendants(forms, ...FIELDS, "checkbox", "radio", "listbox");
  return controls.map((control) => [attribute(control, "id"), shownValue(control)]);
}

function shownValue(control: XmlElement): string {
  const isSelected = (element: XmlElement): boolean => isTrue(attribute(element, "current-selected"));
  const label = (element: XmlElement): string => attribute(element, "label") ?? "";
  if (control.name === "listbox") return children(control, "option").filter(isSelected).map(label).join(", ");
  if (FIELDS.includes(control.name)) {
    const typed = attribute(control, "current-value") ?? attribute(control, "value");
    return typed ?? (label(control) || children(control, "p").map(textOf).join(" "));
  }
  return `${isSelected(control) || attribute(control, "current-state") === "checked" ? "☒" : "☐"} ${label(control)}`;
}
