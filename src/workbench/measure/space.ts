import { mean } from "simple-statistics";
import type { Filter } from "../../types.ts";
import type { KeySource } from "../keys/integer-keys.ts";

/** Bits are read this often, so that n changes by under 0.3% between a peak and the reading that finds it. */
const READINGS_PER_DOUBLING = 256;

/**
 * A filter's space at one size, and over the stretch that leads up to it. "Per key" divides by the keys offered,
 * which is the size of the set. A key that was a false positive when it came is offered but not stored.
 */
export interface SpaceSample {
  n: number;
  stored: number;
  bits: number;
  bytes: number;
  precomputedBits: number;
  meanBitsPerKey: number;
  meanBitsPerStoredKey: number;
  meanRealBitsPerKey: number;
  leastBitsPerKey: number;
  /** The middle of an add included. */
  peakBitsPerKey: number;
}

const thousandths = (value: number): number => Math.round(1000 * value) / 1000;

/** Grows an empty filter. Each call goes on to `n` keys, and sums up the last `doublings` of the way there. */
export function spaceTracer(
  filter: Filter & { resetPeak?(): void },
  keys: KeySource,
): (n: number, doublings: number) => SpaceSample {
  let offered = 0;
  const growTo = (size: number): void => {
    while (offered < size) filter.add(keys.present(offered++));
  };
  return (n, doublings) => {
    growTo(Math.round(n / 2 ** doublings));
    const count = Math.ceil(doublings * READINGS_PER_DOUBLING);
    const readings = Array.from({ length: count }, (_, step) => {
      // Without `resetPeak` the peak is the highest so far, which can only count against the filter.
      filter.resetPeak?.();
      growTo(Math.round(n / 2 ** ((doublings * (count - 1 - step)) / count)));
      const { total, peak } = filter.stats().bits;
      const real = (8 * filter.byteLength) / offered;
      return { steady: total / offered, perStored: total / Math.max(1, filter.size), peak: peak / offered, real };
    });
    const { total, precomputed } = filter.stats().bits;
    return {
      n,
      stored: filter.size,
      bits: total,
      bytes: filter.byteLength,
      precomputedBits: precomputed,
      meanBitsPerKey: thousandths(mean(readings.map(({ steady }) => steady))),
      meanBitsPerStoredKey: thousandths(mean(readings.map(({ perStored }) => perStored))),
      meanRealBitsPerKey: thousandths(mean(readings.map(({ real }) => real))),
      leastBitsPerKey: thousandths(Math.min(...readings.map(({ steady }) => steady))),
      peakBitsPerKey: thousandths(Math.max(...readings.map(({ peak }) => peak))),
    };
  };
}
