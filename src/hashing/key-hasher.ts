import { BitString } from "../machine/bit-string.ts";
import type { Key, Seed } from "../types.ts";
import { createHash, type HashOption } from "./families.ts";
import { HASH_BITS, type HashFunction } from "./hash-function.ts";
import { KeyEncoder } from "./keys.ts";

/** A filter's global hash function h, from any key to a string of 128 bits. */
export class KeyHasher {
  readonly precomputedBits: number;
  private readonly encoder: KeyEncoder;
  private readonly hashFunction: HashFunction;
  private readonly result = new BitString(HASH_BITS);

  constructor(universeBits: number, seed: Seed, hash?: HashOption) {
    this.encoder = new KeyEncoder(universeBits, seed);
    this.hashFunction = createHash(this.encoder.cells.length, seed, "h", hash);
    this.precomputedBits = this.encoder.precomputedBits + this.hashFunction.precomputedBits;
  }

  /** The result is valid until the next call. A bad key throws. */
  hash(key: Key): BitString {
    this.hashFunction.evaluate(this.encoder.encode(key), this.result.cells);
    this.result.length = HASH_BITS;
    return this.result;
  }
}
