/**
 * How many bits of its hash each key keeps: the paper's ℓᵢ (section 3.1), with a longer stride.
 *
 * The first two bits of a hash pick one of four lanes. Each lane stores its keys in generations, and each generation
 * keeps four more bits than the last, so it has room for about sixteen times the keys.
 *
 *   length − shortest   0  1  2  3  4  5  6  7  8  …
 *   lane                0  1  2  3  0  1  2  3  0
 *   generation          0  0  0  0  1  1  1  1  2
 *
 * A stride of four shares ε among a quarter as many generations as the paper's stages, which saves two bits a key. A
 * young generation gives some of that back, because its strings are too long for their number. The lanes change
 * generation one doubling apart, so their sum pays the average of that cost and never its peak.
 *
 * Every length has a quota of keys. The length that fills near n = 2^i may spend a share of ε proportional to 1/i,
 * which is where the log log n bits come from.
 */

export const LANE_BITS = 2;
export const LANES = 1 << LANE_BITS;
/** Bits gained from one generation of a lane to the next. */
export const STRIDE = LANES;
/** The rate is at most ε up to this many keys, however they fall among the lanes. */
export const GUARANTEED_KEYS = 2 ** 40;

/** The shortest length fills near n = 2^14. Shorter ones would spend ε at every size to save a few kilobytes. */
const FIRST_DOUBLING = 14;
/** Leaves the sums room for their rounding. */
const MARGIN = 1 - 2 ** -30;

/** Only uses arithmetic that IEEE 754 fixes, so that a saved filter has the same schedule in every engine. */
export class Schedule {
  /** The length of lane 0's first generation. */
  readonly shortest: number;
  /** 2^shortest. */
  private readonly range: number;
  /** The length that fills near n = 2^i adds `scale / i` to the rate. */
  private scale = 0;

  constructor(epsilon: number) {
    this.shortest = FIRST_DOUBLING + LANE_BITS;
    this.range = 1 << this.shortest;
    for (let rate = 1; rate > epsilon; rate /= 2) {
      this.shortest++;
      this.range *= 2;
    }
    for (let step = epsilon; step > epsilon / (1 << 20); step /= 2) {
      const safe = this.scale;
      this.scale += step;
      if (this.rateBound(GUARANTEED_KEYS) > epsilon * MARGIN) this.scale = safe;
    }
  }

  length(lane: number, generation: number): number {
    return this.shortest + lane + STRIDE * generation;
  }

  /** How many keys may be stored at this length. */
  quota(length: number): number {
    const rank = length - this.shortest;
    let range = this.range;
    for (let i = 0; i < rank; i++) range *= 2;
    return Math.floor((this.scale * range) / (FIRST_DOUBLING + rank));
  }

  /** The largest Σ 2^−length that this many stored keys can have: they fill the shortest lengths first. */
  rateBound(keys: number): number {
    let rate = 0;
    for (let length = this.shortest, range = this.range, left = keys; left > 0; length++, range *= 2) {
      const taken = Math.min(left, this.quota(length));
      rate += taken / range;
      left -= taken;
    }
    return rate;
  }
}
