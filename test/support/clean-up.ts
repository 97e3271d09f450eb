// Vitest ends its workers with a signal, so no exit handler would stop the server that a failed test has left.
import { afterAll } from "vitest";
import { cleanUp } from "./process.ts";

afterAll(cleanUp);
