/**
 * The scalable Bloom filter of Almeida, Baquero, Preguiça and Hutchison (2007): a chain of partitioned Bloom
 * filters, where filter i has slices 2^i times as long as the first and the rate ε(1 − r)r^i. The rates sum to ε.
 *
 * It departs from them in one way, in its own favour. They round the number of slices k up and fill each filter
 * half full. Here k is rounded to the nearest, and a filter is filled until fill^k reaches its rate.
 */

import type { BitString } from "../machine/bit-string.ts";
import { checkNames } from "../options.ts";
import { BloomBase } from "./bloom-base.ts";
import { BloomSlices } from "./bloom-slices.ts";
import { BASELINE_OPTIONS, type BaselineOptions } from "./counted-filter.ts";

/** r. Over the 10 to 20 doublings that can be run, 0.9 gives the fewest bits to within a few percent. */
const TIGHTENING = 0.9;
const FIRST_SLICE_BITS = 128;

export class ScalableBloomFilter extends BloomBase {
  /** The most bits that the newest filter may have set. */
  private limit = 0;

  constructor(options: BaselineOptions) {
    checkNames("ScalableBloomFilter", options, BASELINE_OPTIONS);
    super(options);
    this.extend();
  }

  protected store({ cells: hash }: BitString): boolean {
    const last = this.arrays.length - 1;
    const newest = this.arrays[last];
    if (this.find(hash, last)) return false;
    if (newest.ones + newest.slices <= this.limit) return newest.add(hash);
    return !newest.has(hash) && this.extend().add(hash);
  }

  private extend(): BloomSlices {
    const index = this.arrays.length;
    const rate = this.epsilon * (1 - TIGHTENING) * TIGHTENING ** index;
    const slices = Math.round(-Math.log2(rate));
    const array = new BloomSlices(this.meter, slices, FIRST_SLICE_BITS * 2 ** index, index);
    this.limit = slices * array.sliceBits * rate ** (1 / slices);
    this.arrays.push(array);
    return array;
  }
}
