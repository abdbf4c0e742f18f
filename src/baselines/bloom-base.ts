import type { BitString } from "../machine/bit-string.ts";
import type { Stats } from "../types.ts";
import type { BloomSlices } from "./bloom-slices.ts";
import { type BaselineOptions, CountedFilter } from "./counted-filter.ts";

/** The bit arrays of the plain and the scalable Bloom filter. */
export abstract class BloomBase extends CountedFilter {
  /** Oldest first. */
  protected readonly arrays: BloomSlices[] = [];

  protected constructor(options: BaselineOptions) {
    super(options, ["bitArrays"]);
  }

  get byteLength(): number {
    return this.arrays.reduce((bytes, array) => bytes + array.byteLength, 0);
  }

  /** A Bloom filter has no buckets to fill and no limit to pass. */
  stats(): Stats {
    return { ...this.meter.stats(this.hasher.precomputedBits), maxLoad: 0, failures: {} };
  }

  protected query({ cells }: BitString): boolean {
    return this.find(cells, this.arrays.length);
  }

  /** Asks the oldest `count` arrays, newest first, since the newest holds the most keys. */
  protected find(hash: Int32Array, count: number): boolean {
    for (let at = count - 1; at >= 0; at--) if (this.arrays[at].has(hash)) return true;
    return false;
  }
}
