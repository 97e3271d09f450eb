import { add, compare, divide, type Figure, mean, whole } from "./decimal.ts";

export type Measure = "count" | "sum" | "mean" | "median" | "least" | "greatest";

/** What is kept of any number of rows. */
export class Tally {
  rows = 0;
  /** How many of the rows had a figure. */
  figures = 0;
  #sum = whole(0);
  #least: Figure | null = null;
  #greatest: Figure | null = null;
  /** Only a median needs them all. */
  readonly #all: Figure[] | null;

  constructor(measure?: Measure) {
    this.#all = measure === "median" ? [] : null;
  }

  add(figure: Figure | null): void {
    this.rows++;
    if (!figure) return;
    this.#all?.push(figure);
    this.#sum = this.figures++ === 0 ? figure : add(this.#sum, figure);
    if (!this.#least || compare(figure, this.#least) < 0) this.#least = figure;
    if (!this.#greatest || compare(figure, this.#greatest) > 0) this.#greatest = figure;
  }

  /** Null if it takes a figure and no row had one. */
  get(measure: Measure, unit?: string): Figure | null {
    if (measure === "count") return whole(this.rows);
    if (!this.#least || !this.#greatest) return null;
    if (measure === "least" || measure === "greatest") {
      const extreme = measure === "least" ? this.#least : this.#greatest;
      return { ...extreme, unit: extreme.unit ?? unit };
    }
    if (measure === "median") {
      const middle = this.#all?.sort(compare).slice((this.figures - 1) >> 1, (this.figures >> 1) + 1);
      const median = middle && mean(middle);
      return median ? { ...median, unit } : null;
    }
    return { ...(measure === "sum" ? this.#sum : divide(this.#sum, this.figures)), unit };
  }
}
