import type { Filter } from "../../types.ts";
import type { KeySource } from "../keys/integer-keys.ts";

/** Sizes in geometric steps that end at `to`, and start at `from` or as soon after it as they can. */
export function sampleSizes(from: number, to: number, perDoubling: number): number[] {
  const steps = Math.max(0, Math.floor(Math.log2(to / from) * perDoubling + 1e-9));
  return [
    ...new Set(Array.from({ length: steps + 1 }, (_, step) => Math.round(to / 2 ** ((steps - step) / perDoubling)))),
  ];
}

/** Adds the keys in order, and calls `sample` each time that the number offered reaches one of `sizes`. */
export function grow<T>(filter: Pick<Filter, "add">, keys: KeySource, sizes: number[], sample: (n: number) => T): T[] {
  let offered = 0;
  return sizes.map((n) => {
    while (offered < n) filter.add(keys.present(offered++));
    return sample(n);
  });
}

/** Asks about `queries` absent keys, from number `first` on, and counts the false positives. */
export function countFalsePositives(filter: Pick<Filter, "has">, keys: KeySource, queries: number, first = 0): number {
  let hits = 0;
  for (let index = first; index < first + queries; index++) if (filter.has(keys.absent(index))) hits++;
  return hits;
}

/** Asks about the first `n` keys, all of which were added, and counts those that the filter denies. */
export function countFalseNegatives(filter: Pick<Filter, "has">, keys: KeySource, n: number): number {
  let misses = 0;
  for (let index = 0; index < n; index++) if (!filter.has(keys.present(index))) misses++;
  return misses;
}
