/**
 * Bit fields at any offset in an array of cells. Every array ends with one spare cell, so a read may run past the
 * field that it wants.
 */

export function newCells(bits: number): Int32Array {
  return new Int32Array(((bits + 31) >>> 5) + 1);
}

/** The 32 bits that start at `at`. */
export function peek(cells: Int32Array, at: number): number {
  const index = at >> 5;
  const shift = at & 31;
  return (cells[index] << shift) | ((cells[index + 1] >>> 1) >>> (31 - shift));
}

/** A field of 0 to 32 bits. One of 32 bits comes back signed, which keeps it off the heap. */
export function getField(cells: Int32Array, at: number, bits: number): number {
  return bits === 0 ? 0 : (peek(cells, at) >>> (32 - bits)) | 0;
}

export function setField(cells: Int32Array, at: number, bits: number, value: number): void {
  if (bits === 0) return;
  const index = at >> 5;
  const shift = at & 31;
  const mask = -1 << (32 - bits);
  const field = value << (32 - bits);
  cells[index] = (cells[index] & ~(mask >>> shift)) | (field >>> shift);
  // No branch on whether the field straddles: it would be mispredicted, and the mask is empty if it does not.
  cells[index + 1] = (cells[index + 1] & ~((mask << 1) << (31 - shift))) | ((field << 1) << (31 - shift));
}

/** Sets every bit of a range to `bit`. */
export function fillBits(cells: Int32Array, at: number, bits: number, bit: 0 | 1): void {
  for (let done = 0; done < bits; done += 32) setField(cells, at + done, Math.min(32, bits - done), -bit | 0);
}

/** Copies between ranges that do not overlap. */
export function copyBits(source: Int32Array, from: number, target: Int32Array, to: number, bits: number): void {
  for (let done = 0; done < bits; done += 32) {
    const width = Math.min(32, bits - done);
    setField(target, to + done, width, getField(source, from + done, width));
  }
}

/** Moves `bits` bits at `from` up by `distance`. The ranges may overlap. */
export function shiftBits(cells: Int32Array, from: number, bits: number, distance: number): void {
  if (bits === 0) return;
  const start = from + distance;
  const first = start >> 5;
  const last = (start + bits - 1) >> 5;
  const head = cells[first];
  const tail = cells[last];
  const skip = distance >> 5;
  const shift = distance & 31;
  let high = cells[last - skip];
  for (let index = last; index >= first; index--) {
    const low = index > skip ? cells[index - skip - 1] : 0;
    cells[index] = (high >>> shift) | ((low << 1) << (31 - shift));
    high = low;
  }
  // Whole cells were written, so put back what lies outside the range.
  cells[first] ^= (cells[first] ^ head) & ~(-1 >>> (start & 31));
  cells[last] ^= (cells[last] ^ tail) & (0x7fffffff >> ((start + bits - 1) & 31));
}
