import type { VNode } from "preact";
import { Checkbox } from "../ui/field.tsx";

const SWITCHES = [
  ["refuse", "Refuse what the documents don't cover", "Says so, and doesn't let the model guess."],
  ["rewrite", "Search with rewordings", "The model rephrases the question. Slower."],
  ["rerank", "Have the model grade passages", "The best are put first. Slower."],
  ["research", "Let the model search again", "For hard questions, with a model that has tools. Slowest."],
] as const;

export type SwitchValues = Record<(typeof SWITCHES)[number][0], boolean>;

/** The search options that a collection sets and a question may override, as a form's fields. */
export function Switches({ values }: { values: Partial<SwitchValues> }): VNode {
  return (
    <>
      {SWITCHES.map(([name, label, hint]) => (
        <Checkbox key={name} name={name} label={label} hint={hint} defaultChecked={values[name]} />
      ))}
    </>
  );
}

/** Those that the form has set otherwise than `usual` does. */
export function changedSwitches(field: (name: string) => string, usual: Partial<SwitchValues>): Partial<SwitchValues> {
  const values = SWITCHES.map(([name]) => [name, field(name) !== ""] as const);
  return Object.fromEntries(values.filter(([name, value]) => value !== (usual[name] ?? false)));
}
