import { BitString } from "../machine/bit-string.ts";
import { getField, setField } from "../machine/fields.ts";
import type { Seed } from "../types.ts";
import { createHash, type HashOption } from "./families.ts";
import { HASH_BITS, type HashFunction } from "./hash-function.ts";

/**
 * A Feistel permutation (section 6): π(left ∘ right) = (left ⊕ f(right)) ∘ right. It is its own inverse.
 * One function serves every split: `right` is padded with zeros, and f is cut to the width of `left`.
 */
export class Feistel {
  /** All of f(right) from the latest call. The permutation uses at most its first cell. */
  readonly hash = new BitString(HASH_BITS);
  readonly precomputedBits: number;
  private readonly hashFunction: HashFunction;
  private readonly right: BitString;

  constructor(maxBits: number, seed: Seed, purpose: string, hash?: HashOption) {
    this.hashFunction = createHash(Math.ceil(maxBits / 32), seed, purpose, hash);
    this.precomputedBits = this.hashFunction.precomputedBits;
    this.right = new BitString(maxBits);
    this.hash.length = HASH_BITS;
  }

  /** Permutes, in place, the part of `string` from bit `at`. Its left side is `leftBits` (at most 32) long. */
  apply(string: BitString, at: number, leftBits: number): void {
    const rightAt = at + leftBits;
    this.right.assign(string.cells, rightAt, string.length - rightAt);
    this.hashFunction.evaluate(this.right.cells, this.hash.cells);
    setField(string.cells, at, leftBits, getField(string.cells, at, leftBits) ^ this.hash.get(0, leftBits));
  }
}
