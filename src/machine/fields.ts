/**
 * Bit fields at any offset in an array of cells. Every array ends with one spare cell, so a read may run past the
 * field that it wants.
 */

export function newCells(bits: number): Int32Array {
  return new Int32Array(((bits + 31) >>> 5) + 1);
}

/** The 32 bits that start at `at`. */
export function peek(cells: Int32Array, at: number): number {
  const index = at >>> 5;
  const shift = at & 31;
  return (cells[index] << shift) | ((cells[index + 1] >>> 1) >>> (31 - shift));
}

/** A field of 0 to 32 bits. One of 32 bits comes back signed, which keeps it off the heap. */
export function getField(cells: Int32Array, at: number, bits: number): number {
  return bits === 0 ? 0 : (peek(cells, at) >>> (32 - bits)) | 0;
}

export function setField(cells: Int32Array, at: number, bits: number, value: number): void {
  if (bits === 0) return;
  const index = at >>> 5;
  const shift = at & 31;
  const mask = -1 << (32 - bits);
  const field = value << (32 - bits);
  cells[index] = (cells[index] & ~(mask >>> shift)) | (field >>> shift);
  if (shift + bits > 32) cells[index + 1] = (cells[index + 1] & ~(mask << (32 - shift))) | (field << (32 - shift));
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
  const start = from + distance;
  let end = start + bits;
  const ragged = Math.min(end & 31, bits);
  end -= ragged;
  if (ragged > 0) setField(cells, end, ragged, getField(cells, end - distance, ragged));
  while (end - start >= 32) {
    end -= 32;
    cells[end >>> 5] = peek(cells, end - distance);
  }
  if (end > start) setField(cells, start, end - start, getField(cells, from, end - start));
}
