/**
 * A sorted set of `count` strings of `bits` bits each, in the Elias–Fano code.
 *
 *   string:   | cell: ⌈log count⌉ bits | slot: the rest |
 *   section:  | slot | slot | … | header: for each cell, a 1 per string in it and then a 0 |
 *
 * Cost: bits − log count + 2 bits a string at most, and 1.91 at best. No code can go below 1.44.
 * The header comes last, so that an insertion moves only the slots after its own.
 */
import { bitAt, compareBits, copyBits, leading, orWord, peek, setBit, skipZeros } from "./bits.ts";

/** What `search` returns for a string that is there. */
export const FOUND = -1;
/** Slot bits that fit in one word beside the longest cell. Longer slots take a second step. */
const HEAD_BITS = 19;

export function cellBitsFor(count: number): number {
  return count <= 1 ? 0 : 32 - Math.clz32(count - 1);
}

export function sectionSize(count: number, bits: number): number {
  const cellBits = cellBitsFor(count);
  return count * (bits - cellBits + 1) + (1 << cellBits);
}

/** Looks for the string at bit `from` of `hash`. Returns `FOUND`, or else how many strings sort before it. */
export function search(
  words: Int32Array,
  start: number,
  count: number,
  bits: number,
  hash: Int32Array,
  from: number,
): number {
  const cellBits = cellBitsFor(count);
  const width = bits - cellBits;
  const headBits = Math.min(width, HEAD_BITS);
  const wanted = peek(hash, from);
  const cell = leading(wanted, cellBits);
  const head = leading(wanted << cellBits, headBits);
  const header = start + count * width;
  let at = skipZeros(words, header, cell);
  let index = at - header - cell;
  for (; bitAt(words, at) === 1; at++, index++) {
    const slot = start + index * width;
    const stored = leading(peek(words, slot), headBits);
    if (stored !== head) {
      if (stored > head) break;
      continue;
    }
    const order = compareBits(words, slot + headBits, hash, from + cellBits + headBits, width - headBits);
    if (order === 0) return FOUND;
    if (order > 0) break;
  }
  return index;
}

/** Puts a string at the `index` that `search` gave. `scratch` is used when the cells must double to make room. */
export function insert(
  words: Int32Array,
  start: number,
  count: number,
  bits: number,
  index: number,
  hash: Int32Array,
  from: number,
  scratch: Int32Array,
): void {
  const cellBits = cellBitsFor(count + 1);
  if (cellBits !== cellBitsFor(count)) {
    // With as many strings as cells, the header gains exactly the bits that the slots lose.
    const size = sectionSize(count, bits);
    scratch.fill(0, 0, (size >>> 5) + 2);
    recode(words, start, count, bits, 0, count, 0, scratch, 0, cellBits);
    copyBits(scratch, 0, words, start, size);
  }
  const width = bits - cellBits;
  const slot = start + index * width;
  const header = start + count * width;
  const mark = header + leading(peek(hash, from), cellBits) + index;
  copyBits(words, mark, words, mark + width + 1, header + count + (1 << cellBits) - mark);
  copyBits(words, slot, words, slot + width, mark - slot);
  copyBits(hash, from + cellBits, words, slot, width);
  setBit(words, mark + width);
}

/** How many strings begin with `side`. The empty string stands for both extensions, so it counts on both sides. */
export function countSide(words: Int32Array, start: number, count: number, bits: number, side: number): number {
  if (bits === 0 || count === 0) return count;
  const cellBits = cellBitsFor(count);
  const header = start + count * (bits - cellBits);
  const half = (1 << cellBits) >>> 1;
  const low = half === 0 ? 1 - bitAt(words, start) : skipZeros(words, header, half) - header - half;
  return side === 0 ? low : count - low;
}

/** Writes the strings that begin with `side`, less that bit, as a section in zeroed memory. There must be some. */
export function copySide(
  words: Int32Array,
  start: number,
  count: number,
  bits: number,
  side: number,
  target: Int32Array,
  to: number,
): void {
  if (bits === 0) {
    setBit(target, to);
    return;
  }
  const kept = countSide(words, start, count, bits, side);
  const first = side * (count - kept);
  const cellBits = cellBitsFor(kept);
  if (cellBits + 1 !== cellBitsFor(count)) {
    recode(words, start, count, bits, first, kept, 1, target, to, cellBits);
    return;
  }
  // The usual case: half the cells, so the slots and the header are cut as they are.
  const width = bits - 1 - cellBits;
  const header = start + count * width + first + (side << cellBits);
  copyBits(words, start + first * width, target, to, kept * width);
  copyBits(words, header, target, to + kept * width, kept + (1 << cellBits));
}

/** Writes `kept` strings from index `first` on, less their first `drop` bits, in zeroed memory with new cells. */
function recode(
  words: Int32Array,
  start: number,
  count: number,
  bits: number,
  first: number,
  kept: number,
  drop: number,
  target: Int32Array,
  to: number,
  newCellBits: number,
): void {
  const cellBits = cellBitsFor(count);
  const width = bits - cellBits;
  const newWidth = bits - drop - newCellBits;
  const headBits = Math.min(width, HEAD_BITS);
  const tailBits = width - headBits;
  const header = start + count * width;
  const newHeader = to + kept * newWidth;
  const align = 32 - cellBits - headBits + drop;
  for (let base = 0, index = 0; index < first + kept; base += 32) {
    for (let marks = peek(words, header + base); marks !== 0 && index < first + kept; index++) {
      const offset = Math.clz32(marks);
      marks ^= 1 << ~offset;
      if (index < first) continue;
      const slot = start + index * width;
      const newSlot = to + (index - first) * newWidth;
      const head = ((((base + offset - index) << headBits) | leading(peek(words, slot), headBits)) << 1) << (align - 1);
      setBit(target, newHeader + leading(head, newCellBits) + index - first);
      orWord(target, newSlot, head << newCellBits);
      if (tailBits > 0) copyBits(words, slot + headBits, target, newSlot + newWidth - tailBits, tailBits);
    }
  }
}

/** Whether bits from outside form a section: the right number of strings, each in a cell, in strict order. */
export function isSection(words: Int32Array, start: number, count: number, bits: number): boolean {
  const cellBits = cellBitsFor(count);
  const width = bits - cellBits;
  const header = start + count * width;
  const end = header + count + (1 << cellBits);
  let index = 0;
  for (let at = header; at < end; at++) {
    if (bitAt(words, at) === 0) continue;
    if (index === count || at === end - 1) return false;
    const slot = start + index++ * width;
    const sharesCell = at > header && bitAt(words, at - 1) === 1;
    if (sharesCell && compareBits(words, slot - width, words, slot, width) >= 0) return false;
  }
  return index === count;
}
