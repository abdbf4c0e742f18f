import { HASH_CELLS, type HashFunction } from "./hash-function.ts";

/**
 * Multiply-shift (Dietzfelbinger et al. 1997): the top bits of a·x mod 2^W for a random odd a, with W the larger of
 * 128 and the key's width. It is only 2-approximately universal, and is here as a control that should do badly.
 */
export class MultiplyShift implements HashFunction {
  readonly precomputedBits: number;
  private readonly inputCells: number;
  /** 16-bit digits, least significant first, so that a column's sum is exact in a double. */
  private readonly multiplier: Uint16Array;
  private readonly product: Uint16Array;

  static randomCells(inputCells: number): number {
    return Math.max(inputCells, HASH_CELLS);
  }

  constructor(inputCells: number, random: Int32Array) {
    this.inputCells = inputCells;
    this.multiplier = Uint16Array.from({ length: random.length * 2 }, (_, digit) => digitOf(random, digit));
    this.multiplier[0] |= 1;
    this.product = new Uint16Array(this.multiplier.length);
    this.precomputedBits = random.byteLength * 8;
  }

  evaluate(key: Int32Array, out: Int32Array): void {
    const { multiplier, product } = this;
    for (let column = 0, sum = 0; column < product.length; column++) {
      const last = Math.min(column, this.inputCells * 2 - 1);
      for (let digit = 0; digit <= last; digit++) sum += digitOf(key, digit) * multiplier[column - digit];
      product[column] = sum;
      sum = Math.floor(sum / 0x10000);
    }
    for (let cell = 0, top = product.length - 1; cell < HASH_CELLS; cell++, top -= 2) {
      out[cell] = (product[top] << 16) | product[top - 1];
    }
  }
}

function digitOf(cells: Int32Array, digit: number): number {
  return (cells[digit >>> 1] >>> ((digit & 1) << 4)) & 0xffff;
}
