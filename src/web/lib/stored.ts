import { type Signal, signal } from "@preact/signals";

/** A signal that outlives a reload. Where the browser refuses storage, it merely doesn't. */
export function stored<T>(
  name: string,
  initial: T,
  area: "localStorage" | "sessionStorage" = "localStorage",
): Signal<T> {
  const key = `carrel.${name}`;
  const state = signal<T>(attempt(() => JSON.parse(window[area].getItem(key) ?? "null")) ?? initial);
  state.subscribe((value) => attempt(() => window[area].setItem(key, JSON.stringify(value ?? null))));
  return state;
}

function attempt<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch {
    return undefined;
  }
}
