import { CarrelCommand } from "../command.ts";
import { print } from "../output/terminal.ts";

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

export const compactCommand = new CarrelCommand("compact")
  .summary("Erase what was deleted, and give its space back")
  .description(
    "Erase the bytes of deleted documents and conversations from the data folder, and give their space back. Stop " +
      "the server first. It needs free space of twice the largest database, and can be interrupted at any time.",
  )
  .option("--data <folder>", "the data folder; by default that of `carrel serve`")
  .examples({
    "carrel compact": "The library of `carrel serve`",
    "carrel compact --data .data": "The library of `npm start`",
  })
  .action(async ({ data }: { data?: string }) => {
    const { compact } = await import("../serve/compact.ts");
    const { path, before, after } = await compact(data);
    print(`Compacted ${path} from ${megabytes(before)} to ${megabytes(after)}.`);
  });
