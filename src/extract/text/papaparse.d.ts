// The browser build, typed here because @types/papaparse would declare Node's globals throughout the Worker.
declare module "papaparse/papaparse.min.js" {
  interface Result<Data> {
    data: Data;
    errors: unknown[];
    meta: { cursor: number };
  }

  interface Options {
    delimiter: string;
    newline: string;
    preview?: number;
    fastMode?: boolean;
    step?(row: Result<string[]>, parser: { abort(): void }): void;
  }

  const Papa: { parse(text: string, options: Options): Result<string[][]> };
  export default Papa;
}
