import type { ComponentChildren, InputHTMLAttributes, VNode } from "preact";

interface Labelled {
  label: string;
  hint?: string;
}

export function Field({ label, hint, children }: Labelled & { children: ComponentChildren }): VNode {
  return (
    <div class="field">
      {/* biome-ignore lint/a11y/noLabelWithoutControl: the control is the child */}
      <label>
        <span>{label}</span>
        {children}
      </label>
      {hint && <small>{hint}</small>}
    </div>
  );
}

type CheckboxProps = Pick<InputHTMLAttributes<HTMLInputElement>, "name" | "checked" | "defaultChecked" | "onChange">;

export function Checkbox({ label, hint, ...attributes }: Labelled & CheckboxProps): VNode {
  return (
    <label class="checkbox">
      <input type="checkbox" {...attributes} />
      <span>
        <bdi>{label}</bdi>
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

interface SegmentsProps<Value> {
  label: string;
  choices: [value: Value, label: string][];
  value: Value;
  onChange(value: Value): void;
}

export function Segments<Value>({ label, choices, value, onChange }: SegmentsProps<Value>): VNode {
  return (
    <fieldset class="segments" aria-label={label}>
      {choices.map(([choice, text]) => (
        <button key={choice} type="button" aria-pressed={choice === value} onClick={() => onChange(choice)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}
