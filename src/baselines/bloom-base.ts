import { KeyHasher } from "../hashing/key-hasher.ts";
import { resolveSeed } from "../hashing/seed.ts";
import { Meter } from "../machine/meter.ts";
import { checkEpsilon, checkInteger } from "../options.ts";
import type { Filter, Key, Seed, Stats } from "../types.ts";
import type { BloomSlices } from "./bloom-slices.ts";

export interface BloomOptions {
  epsilon: number;
  universeBits?: number;
  seed?: Seed;
}

/** Hashing and counting for the plain and the scalable Bloom filter. */
export abstract class BloomBase implements Filter {
  readonly epsilon: number;
  readonly seed: Seed;
  protected readonly meter: Meter;
  /** Oldest first. */
  protected readonly arrays: BloomSlices[] = [];
  private readonly hasher: KeyHasher;
  private stored = 0;

  constructor({ epsilon, universeBits = 64, seed }: BloomOptions) {
    this.epsilon = checkEpsilon(epsilon);
    this.seed = resolveSeed(seed);
    this.meter = new Meter(checkInteger("universeBits", universeBits, 16, 256), ["bitArrays"]);
    this.hasher = new KeyHasher(universeBits, this.seed);
  }

  /** Returns whether the key was new. */
  protected abstract insert(hash: Int32Array): boolean;

  /** Asks the oldest `count` arrays, newest first, since the newest holds the most keys. */
  protected find(hash: Int32Array, count: number): boolean {
    for (let at = count - 1; at >= 0; at--) if (this.arrays[at].has(hash)) return true;
    return false;
  }

  add(key: Key): boolean {
    const { cells } = this.hasher.hash(key);
    this.meter.begin();
    const added = this.insert(cells);
    this.meter.adds.record(this.meter.probes);
    if (added) this.stored++;
    return added;
  }

  has(key: Key): boolean {
    const { cells } = this.hasher.hash(key);
    this.meter.begin();
    const found = this.find(cells, this.arrays.length);
    this.meter.queries.record(this.meter.probes);
    return found;
  }

  get size(): number {
    return this.stored;
  }

  get lastProbes(): number {
    return this.meter.probes;
  }

  get byteLength(): number {
    return this.arrays.reduce((bytes, array) => bytes + array.byteLength, 0);
  }

  /** A Bloom filter has no buckets to fill and no limit to pass. */
  stats(): Stats {
    return { ...this.meter.stats(this.hasher.precomputedBits), maxLoad: 0, failures: {} };
  }
}
