/**
 * How the dictionary turns a key into a datapoint and back (section 6).
 *
 *     st′ = st ⊕ f(hd∘hs∘rt)        hd′∘hs′ = hd∘hs ⊕ g(rt)        hss = h(hd∘hs∘rt)
 *
 * The paper gives h only rt. Keys that share rt then share hss, and the fingerprint bound fails with constant
 * probability (paper-notes/errata.md). f and h are separate bits of one function's output.
 */
import type { HashOption } from "../hashing/families.ts";
import { Feistel } from "../hashing/feistel.ts";
import { HASH_BITS } from "../hashing/hash-function.ts";
import { BitString } from "../machine/bit-string.ts";
import type { Seed } from "../types.ts";
import type { Datapoint } from "./datapoint.ts";

const HSS_AT = 32;
export const HSS_BITS = HASH_BITS - HSS_AT;

export class KeyPermutation {
  readonly precomputedBits: number;
  private readonly f: Feistel;
  private readonly g: Feistel;
  private readonly bucketBits: number;
  private readonly register: BitString;

  constructor(universeBits: number, bucketBits: number, seed: Seed, hash?: HashOption) {
    this.f = new Feistel(universeBits, seed, "f", hash);
    this.g = new Feistel(universeBits, seed, "g", hash);
    this.precomputedBits = this.f.precomputedBits + this.g.precomputedBits;
    this.bucketBits = bucketBits;
    this.register = new BitString(universeBits);
  }

  /** Fills in all of `point` but its value, for the table of the given stage. */
  toPoint(key: BitString, stage: number, point: Datapoint): Datapoint {
    const subtableBits = stage - this.bucketBits;
    const permuted = this.register.clear().appendString(key);
    this.f.apply(permuted, 0, subtableBits);
    this.g.apply(permuted, subtableBits, this.bucketBits);
    this.takeHss(point);
    return point.split(permuted);
  }

  /** Recovers the key into `key`, and fills in the point's hss, which is not stored. */
  toKey(point: Datapoint, stage: number, key: BitString = this.register): BitString {
    const subtableBits = stage - this.bucketBits;
    this.g.apply(point.join(key), subtableBits, this.bucketBits);
    this.f.apply(key, 0, subtableBits);
    this.takeHss(point);
    return key;
  }

  private takeHss(point: Datapoint): void {
    point.tail.assign(this.f.hash.cells, HSS_AT, HSS_BITS);
  }
}
