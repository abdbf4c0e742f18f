import { KeyHasher } from "../hashing/key-hasher.ts";
import { resolveSeed } from "../hashing/seed.ts";
import type { BitString } from "../machine/bit-string.ts";
import { ExtendableArrays } from "../machine/extendable-arrays.ts";
import type { Memory } from "../machine/memory.ts";
import { Meter } from "../machine/meter.ts";
import { Metered } from "../machine/metered.ts";
import { LOOKUP_TABLE_BITS } from "../machine/packed.ts";
import { checkEpsilon, checkFilterUniverse, checkRoom, MAX_STAGE } from "../options.ts";
import type { Filter, Key, Seed, Stats } from "../types.ts";

export interface PswOptions {
  epsilon: number;
  /** log u. The default is 64. */
  universeBits?: number;
  seed?: Seed;
}
export const PSW_OPTIONS = ["epsilon", "universeBits", "seed"];

/** What both Pagh–Segev–Wieder filters share with the paper's: the RAM, the counters and the hash function. */
export abstract class PswBase extends Metered implements Filter {
  readonly epsilon: number;
  readonly universeBits: number;
  readonly seed: Seed;
  private readonly hasher: KeyHasher;
  private count = 0;

  protected constructor(options: PswOptions) {
    const universeBits = checkFilterUniverse(options.universeBits);
    const memory: Memory = new ExtendableArrays(new Meter(universeBits, ["rests", "bucketHeaders", "pointers"]));
    super(memory);
    this.epsilon = checkEpsilon(options.epsilon);
    this.universeBits = universeBits;
    this.seed = resolveSeed(options.seed);
    this.hasher = new KeyHasher(universeBits, this.seed);
  }

  protected abstract query(hash: BitString): boolean;
  /** Stores the n-th key. */
  protected abstract insert(hash: BitString, n: number): void;
  protected abstract maxLoad(): number;

  get size(): number {
    return this.count;
  }

  add(key: Key): boolean {
    const hash = this.hasher.hash(key);
    const { meter } = this.memory;
    meter.begin();
    const fresh = !this.query(hash);
    if (fresh) {
      checkRoom(this.count, 1 << MAX_STAGE);
      this.insert(hash, ++this.count);
    }
    meter.adds.record(meter.probes);
    return fresh;
  }

  has(key: Key): boolean {
    const hash = this.hasher.hash(key);
    const { meter } = this.memory;
    meter.begin();
    const present = this.query(hash);
    meter.queries.record(meter.probes);
    return present;
  }

  /** Buckets grow as needed, so nothing can fail. */
  stats(): Required<Stats> {
    const counted = this.memory.meter.stats(this.hasher.precomputedBits + LOOKUP_TABLE_BITS);
    return { ...counted, maxLoad: this.maxLoad(), failures: {} };
  }
}
