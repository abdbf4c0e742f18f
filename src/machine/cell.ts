/**
 * Appendix A.1 on one 32-bit cell, the widest integer that JavaScript handles in one instruction.
 * Bit 0 is the most significant, so numeric order is lexicographic order.
 */

const SELECT_IN_BYTE = new Uint8Array(256 * 8);
for (let byte = 0; byte < 256; byte++) {
  for (let bit = 0, rank = 0; bit < 8; bit++) if (byte & (0x80 >> bit)) SELECT_IN_BYTE[byte * 8 + rank++] = bit;
}
export const SELECT_TABLE_BITS = SELECT_IN_BYTE.byteLength * 8;

function onesPerByte(cell: number): number {
  const pairs = (cell - ((cell >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return (nibbles + (nibbles >>> 4)) & 0x0f0f0f0f;
}

/** Popcount. */
export function popcount(cell: number): number {
  return Math.imul(onesPerByte(cell), 0x01010101) >>> 24;
}

/** Select: the position of the one that has `rank` ones before it. Needs `rank < popcount(cell)`. */
export function select(cell: number, rank: number): number {
  let running = onesPerByte(cell);
  running += running >>> 8;
  running += running >>> 16;
  const passed = (((Math.imul(rank, 0x01010101) | 0x80808080) - running) >>> 7) & 0x01010101;
  const skipped = (Math.imul(passed, 0x01010101) >>> 24) << 3;
  const before = ((running >>> 8) >>> (24 - skipped)) & 0xff;
  return skipped + SELECT_IN_BYTE[(((cell >>> (24 - skipped)) & 0xff) << 3) + rank - before];
}

/** Double: puts a zero before each of 16 bits. */
export function double(half: number): number {
  let bits = (half | (half << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

/** rDouble: keeps every second bit, undoing `double`. */
export function undouble(cell: number): number {
  let bits = cell & 0x55555555;
  bits = (bits | (bits >>> 1)) & 0x33333333;
  bits = (bits | (bits >>> 2)) & 0x0f0f0f0f;
  bits = (bits | (bits >>> 4)) & 0x00ff00ff;
  return (bits | (bits >>> 8)) & 0xffff;
}

/** The bits needed to write any of 0..`max`. */
export function bitsFor(max: number): number {
  return 32 - Math.clz32(max);
}

/** ⌈log₂ n⌉, and 0 for n ≤ 1. */
export function ceilLog2(n: number): number {
  return n <= 1 ? 0 : bitsFor(n - 1);
}
