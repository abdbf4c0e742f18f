import type { BitString } from "../machine/bit-string.ts";
import { ExtendableArrays } from "../machine/extendable-arrays.ts";
import type { Memory } from "../machine/memory.ts";
import { LOOKUP_TABLE_BITS } from "../machine/packed.ts";
import { checkRoom, MAX_STAGE } from "../options.ts";
import type { Stats } from "../types.ts";
import { type BaselineOptions, CountedFilter } from "./counted-filter.ts";

/** Both Pagh–Segev–Wieder filters keep their dictionaries in the paper's extendable arrays. */
export abstract class PswBase extends CountedFilter {
  protected readonly memory: Memory;

  protected constructor(options: BaselineOptions) {
    super(options, ["rests", "bucketHeaders", "pointers"]);
    this.memory = new ExtendableArrays(this.meter);
  }

  /** Stores the n-th key. */
  protected abstract insert(hash: BitString, n: number): void;
  protected abstract maxLoad(): number;

  get byteLength(): number {
    return this.memory.heap.byteLength;
  }

  /** Buckets grow as needed, so nothing can fail. */
  stats(): Required<Stats> {
    const counted = this.meter.stats(this.hasher.precomputedBits + LOOKUP_TABLE_BITS);
    return { ...counted, maxLoad: this.maxLoad(), failures: {} };
  }

  protected store(hash: BitString): boolean {
    if (this.query(hash)) return false;
    checkRoom(this.size, 1 << MAX_STAGE);
    this.insert(hash, this.size + 1);
    return true;
  }
}
