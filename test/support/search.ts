import type { Carrel } from "./carrel.ts";

/** The paths of a search's results, best first. */
export async function pathsFound(carrel: Carrel, query: string, options: object = {}): Promise<string[]> {
  return (await carrel.search(query, options)).results.map(({ path }: { path: string }) => path);
}

export const HANDBOOK = {
  "leave.txt": "Employees get 25 days of vacation a year. Unused days lapse at the end of March.",
  "travel.txt": "Book trains in second class. Hotels may cost up to 140 euros a night.",
  "kitchen.txt": "The dishwasher runs every evening. Label anything that you leave in the fridge.",
  "security.txt": "Lock your screen when you walk away, and report a lost badge to reception at once.",
  "parking.txt": "The garage has twelve spaces, and two chargers for electric vehicles.",
};
