/** The parameters of the two Pagh–Segev–Wieder filters. */

/**
 * The log of a bucket's quotients. About 4w of them share its two words, which keeps that overhead to half a bit each.
 * It is also the first stage: the first dictionary is one whole bucket, and its keys all get that stage's length.
 */
export function bucketBitsOf(wordBits: number): number {
  return Math.ceil(Math.log2(4 * wordBits));
}

export const PSW_SCHEDULES = ["tails", "growing"] as const;
export type PswSchedule = (typeof PSW_SCHEDULES)[number];

/**
 * In stage i, the fewest and the most hash bits that an entry has beyond its i bits of quotient. The fewest complete
 * the dictionary's key; a new entry has the most. `errorBits` is log(1/ε).
 */
export function pswRemainder(
  stage: number,
  errorBits: number,
  universeBits: number,
  schedule: PswSchedule = "tails",
): { fewest: number; most: number } {
  if (schedule === "growing") {
    return { fewest: Math.ceil(errorBits), most: Math.ceil(errorBits + 2 * Math.log2(stage)) };
  }
  const fewest = Math.ceil(errorBits) + 2;
  return { fewest, most: fewest + Math.ceil(Math.log2(universeBits)) };
}

/**
 * Link i ≥ 1 of the chain takes 2^i keys at rate 6ε/(π²i²). Its quotients need not be a power of two, so rounding the
 * remainder costs almost nothing.
 */
export function chainLink(
  link: number,
  epsilon: number,
): { capacity: number; quotients: number; remainderBits: number } {
  const inverseRate = (Math.PI * link) ** 2 / (6 * epsilon);
  const remainderBits = Math.round(Math.log2(inverseRate));
  return { capacity: 2 ** link, quotients: Math.ceil(2 ** (link - remainderBits) * inverseRate), remainderBits };
}
