/**
 * Appendix A.2: popcount, select, rselect and set on an array of `count` items of `width` bits that starts at bit
 * `at`, a cell of items at a time. With `width` 1 the first two are Popcount and Select on a string of any length.
 *
 * The paper stores a guard bit before each item to catch a carry. Here the item's own top bit catches it, which gives
 * the same answers and saves a bit per item.
 */
import { popcount, SELECT_TABLE_BITS, select } from "./cell.ts";
import { peek, setField } from "./fields.ts";

const MAX_WIDTH = 16;
/** By width: how many items fit a cell, and a one in the last bit of each. */
const ITEMS = new Int32Array(MAX_WIDTH + 1);
const UNITS = new Int32Array(MAX_WIDTH + 1);
for (let width = 1; width <= MAX_WIDTH; width++) {
  ITEMS[width] = Math.floor(32 / width);
  for (let item = 1; item <= ITEMS[width]; item++) UNITS[width] |= 1 << (32 - item * width);
}

/** All the lookup tables that the machine uses. */
export const LOOKUP_TABLE_BITS = SELECT_TABLE_BITS + (ITEMS.byteLength + UNITS.byteLength) * 8;

/** z′ₖ: a one in the top bit of each of the cell's first `items` items that equals `value`. */
function matches(cell: number, width: number, items: number, value: number): number {
  const units = UNITS[width];
  const tops = units << (width - 1);
  const lows = (tops - units) | 0;
  const difference = cell ^ Math.imul(units, value);
  return ~(((difference & lows) + lows) | difference) & tops & (-1 << (32 - items * width));
}

/** popcount(a, k): how many items equal `value`. */
export function countItems(cells: Int32Array, at: number, width: number, count: number, value: number): number {
  const step = ITEMS[width];
  let total = 0;
  for (let first = 0; first < count; first += step) {
    total += popcount(matches(peek(cells, at + first * width), width, Math.min(step, count - first), value));
  }
  return total;
}

/** select(a, k, l): the index of the `value` that has `rank` others before it, or -1. */
export function selectItem(
  cells: Int32Array,
  at: number,
  width: number,
  count: number,
  value: number,
  rank: number,
): number {
  const step = ITEMS[width];
  for (let first = 0, left = rank; first < count; first += step) {
    const found = matches(peek(cells, at + first * width), width, Math.min(step, count - first), value);
    const here = popcount(found);
    if (left < here) return first + ((select(found, left) / width) | 0);
    left -= here;
  }
  return -1;
}

/** rselect(a, k, l): the index of the `value` that has `rank` others after it, or -1. */
export function selectItemFromEnd(
  cells: Int32Array,
  at: number,
  width: number,
  count: number,
  value: number,
  rank: number,
): number {
  for (let end = count, left = rank; end > 0; ) {
    const items = Math.min(ITEMS[width], end);
    end -= items;
    const found = matches(peek(cells, at + end * width), width, items, value);
    const here = popcount(found);
    if (left < here) return end + ((select(found, here - 1 - left) / width) | 0);
    left -= here;
  }
  return -1;
}

/** set(a, k, l): turns every `value` into `replacement`. */
export function replaceItems(
  cells: Int32Array,
  at: number,
  width: number,
  count: number,
  value: number,
  replacement: number,
): void {
  const step = ITEMS[width];
  for (let first = 0; first < count; first += step) {
    const items = Math.min(step, count - first);
    const cell = peek(cells, at + first * width);
    const changed = cell ^ Math.imul(matches(cell, width, items, value) >>> (width - 1), value ^ replacement);
    setField(cells, at + first * width, items * width, changed >>> (32 - items * width));
  }
}
