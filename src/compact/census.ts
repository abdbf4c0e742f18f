/** Where a table's bits go, and how much of the hash space its strings cover. Reads every bucket's descriptors. */
import { DESCRIPTOR_BITS } from "./bucket.ts";
import { levelOf, type PrefixTable } from "./prefix-table.ts";
import { cellBitsFor } from "./section.ts";

export interface Census {
  slotBits: number;
  headerBits: number;
  descriptorBits: number;
  maxLoad: number;
  /** Σ 2^−length over the stored strings. */
  rate: number;
}

export function takeCensus(table: PrefixTable): Census {
  const census: Census = { slotBits: 0, headerBits: 0, descriptorBits: 0, maxLoad: table.maxLoad, rate: 0 };
  for (let node = table.store.count; node < 2 * table.store.count; node++) {
    let load = 0;
    table.forEachSection(node, (count, bits) => {
      const cellBits = cellBitsFor(count);
      census.slotBits += count * (bits - cellBits);
      census.headerBits += count + (1 << cellBits);
      census.descriptorBits += DESCRIPTOR_BITS;
      census.rate += count / 2 ** (levelOf(node) + bits);
      load += count;
    });
    census.maxLoad = Math.max(census.maxLoad, load);
  }
  return census;
}
