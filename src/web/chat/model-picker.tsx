import type { VNode } from "preact";
import { api } from "../api.ts";
import { useLoad } from "../lib/hooks.ts";
import { changeOptions, options } from "../state/options.ts";
import { ollama } from "../state/status.ts";

/** The names of Ollama's models that have a capability. None while it is away. */
export function useModels(capability: "completion" | "embedding"): string[] {
  const status = ollama.value;
  const { value } = useLoad(async () => (status?.reachable ? (await api.models()).models : []), [status]);
  return (value ?? []).filter(({ capabilities }) => capabilities.includes(capability)).map(({ name }) => name);
}

export function ModelPicker(): VNode | null {
  const usual = ollama.value?.chat.model;
  const chosen = options.value.model ?? usual;
  const names = new Set([...useModels("completion"), ...(usual ? [usual] : []), ...(chosen ? [chosen] : [])]);
  if (names.size === 0) return null;
  return (
    <select
      class="model-picker"
      aria-label="Model"
      value={chosen ?? ""}
      onChange={({ currentTarget: { value } }) => changeOptions({ model: value === usual ? undefined : value })}
    >
      {!chosen && (
        <option value="" disabled>
          Choose a model
        </option>
      )}
      {[...names].sort().map((name) => (
        <option key={name} value={name}>
          {name.replace(/:latest$/, "")}
        </option>
      ))}
    </select>
  );
}
