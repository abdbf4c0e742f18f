import { checkChoice, checkInteger, checkNames } from "../options.ts";
import type { Seed } from "../types.ts";
import type { HashFunction } from "./hash-function.ts";
import { MultiplyShift } from "./multiply-shift.ts";
import { Polynomial } from "./polynomial.ts";
import { randomCells } from "./seed.ts";
import { DoubleTabulation, SimpleTabulation } from "./tabulation.ts";

export const HASH_FAMILIES = ["double-tabulation", "polynomial", "simple-tabulation", "multiply-shift"] as const;
export type HashFamily = (typeof HASH_FAMILIES)[number];
/** A family by name, or the polynomial with its independence `k`. */
export type HashOption = HashFamily | { family: HashFamily; k?: number };

const DEFAULT_K = 8;
const MAX_K = 1 << 16;

/** Draws the member of a family that `seed` and `purpose` name. */
export function createHash(
  inputCells: number,
  seed: Seed,
  purpose: string,
  option: HashOption = "double-tabulation",
): HashFunction {
  const spec = typeof option === "string" ? { family: option } : option;
  checkNames("hash", spec, spec?.family === "polynomial" ? ["family", "k"] : ["family"]);
  const draw = (count: number): Int32Array => randomCells(seed, purpose, count);
  switch (checkChoice("hash", spec.family, HASH_FAMILIES)) {
    case "double-tabulation":
      return new DoubleTabulation(inputCells, draw(DoubleTabulation.randomCells(inputCells)));
    case "simple-tabulation":
      return new SimpleTabulation(inputCells, draw(SimpleTabulation.randomCells(inputCells)));
    case "multiply-shift":
      return new MultiplyShift(inputCells, draw(MultiplyShift.randomCells(inputCells)));
    case "polynomial": {
      const k = checkInteger("hash.k", spec.k ?? DEFAULT_K, 2, MAX_K);
      return new Polynomial(inputCells, draw(Polynomial.randomCells(inputCells, k)));
    }
  }
}
