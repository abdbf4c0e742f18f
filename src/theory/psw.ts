/** The parameters of the two Pagh–Segev–Wieder filters. */

/** About 4w quotients share a bucket's two words, which keeps that overhead to half a bit per quotient. */
export function bucketQuotients(wordBits: number): number {
  return 1 << Math.ceil(Math.log2(4 * wordBits));
}

/** The first dictionary is one whole bucket, and its keys all get this stage's length. */
export function pswFirstStage(wordBits: number): number {
  return Math.round(Math.log2(bucketQuotients(wordBits)));
}

export const PSW_SCHEDULES = ["tails", "growing"] as const;
export type PswSchedule = (typeof PSW_SCHEDULES)[number];

/**
 * In stage i, the fewest and the most hash bits that an entry has beyond its i bits of quotient. The fewest complete
 * the dictionary's key; a new entry has the most.
 */
export function pswRemainder(
  stage: number,
  epsilon: number,
  universeBits: number,
  schedule: PswSchedule = "tails",
): { fewest: number; most: number } {
  const errorBits = -Math.log2(epsilon);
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
