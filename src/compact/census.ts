/** Where a table's bits go, and how much of the hash space its strings cover. Reads every slot. */
import { peek } from "./bits.ts";
import { CELLS, DESCRIPTOR_BITS, generationOf, headerWords, shortsIn, slotsIn, TOP_BITS } from "./bucket.ts";
import { levelOf, type PrefixTable } from "./prefix-table.ts";
import { STRIDE } from "./schedule.ts";

export interface Census {
  slotBits: number;
  headerBits: number;
  descriptorBits: number;
  maxLoad: number;
}

export function takeCensus(table: PrefixTable): Census {
  const buckets = table.store.count;
  const census = { slotBits: 0, headerBits: 0, descriptorBits: DESCRIPTOR_BITS * buckets, maxLoad: table.maxLoad };
  for (let node = buckets; node < 2 * buckets; node++) {
    const words = table.wordsOf(node);
    const slots = slotsIn(words, 0);
    const shorts = shortsIn(words, 0);
    census.slotBits += slots * (table.firstWidth(node) + STRIDE * generationOf(words, 0)) + TOP_BITS * shorts;
    census.headerBits += slots + CELLS;
    census.maxLoad = Math.max(census.maxLoad, slots + shorts);
  }
  return census;
}

/** Σ 2^−length over the strings of one bucket, each with its address. */
export function coverage(table: PrefixTable, node: number): number {
  const words = table.wordsOf(node);
  const width = table.firstWidth(node) + STRIDE * generationOf(words, 0);
  let at = 32 * headerWords(slotsIn(words, 0));
  // In units of the longest string, so that the sum is exact.
  let units = 0;
  const topUnits = 2 ** (width - 2);
  for (let i = shortsIn(words, 0); i > 0; i--, at += TOP_BITS) units += topUnits * (2 << Math.clz32(peek(words, at)));
  for (let i = slotsIn(words, 0); i > 0; i--, at += width) units += 1 << (Math.clz32(peek(words, at)) & 30);
  return units / topUnits / 2 ** (levelOf(node) + TOP_BITS);
}

/** Σ 2^−length over all stored strings. No string is a prefix of another, so this is the false-positive rate. */
export function totalCoverage(table: PrefixTable): number {
  let sum = 0;
  for (let node = table.store.count; node < 2 * table.store.count; node++) sum += coverage(table, node);
  return sum;
}
