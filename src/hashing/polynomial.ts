import { HASH_CELLS, type HashFunction } from "./hash-function.ts";

/** By cells per field element: the low terms of the irreducible x^128 + x^7 + x^2 + x + 1 and x^256 + x^10 + x^5 + x^2 + 1. */
export const MODULUS_TAIL: Readonly<Record<number, number>> = { 4: 0x87, 8: 0x425 };

const fieldCells = (inputCells: number): number => (inputCells <= 4 ? 4 : 8);

/**
 * A random polynomial of degree k - 1 over GF(2^128) or GF(2^256), cut to its low 128 bits. A binary field, unlike a
 * prime one, makes those bits exactly uniform, so the family is exactly k-wise independent. It takes time Θ(k).
 */
export class Polynomial implements HashFunction {
  readonly precomputedBits: number;
  private readonly inputCells: number;
  private readonly cells: number;
  /** Highest degree first; each least significant cell first. */
  private readonly coefficients: Int32Array;
  /** What the four bits that a shift pushes out of the top come back as. */
  private readonly reductions = new Int32Array(16);
  /** The key times each polynomial of degree below 4. */
  private readonly multiples: Int32Array;
  private readonly sum: Int32Array;
  private readonly product: Int32Array;

  static randomCells(inputCells: number, k: number): number {
    return fieldCells(inputCells) * k;
  }

  constructor(inputCells: number, coefficients: Int32Array) {
    this.inputCells = inputCells;
    this.cells = fieldCells(inputCells);
    this.coefficients = coefficients;
    for (let top = 1; top < 16; top++) {
      this.reductions[top] = (this.reductions[top >> 1] << 1) ^ (top & 1 ? MODULUS_TAIL[this.cells] : 0);
    }
    this.multiples = new Int32Array(16 * this.cells);
    this.sum = new Int32Array(this.cells);
    this.product = new Int32Array(this.cells);
    this.precomputedBits = (coefficients.byteLength + this.reductions.byteLength) * 8;
  }

  evaluate(key: Int32Array, out: Int32Array): void {
    const { cells, coefficients, sum, product } = this;
    this.tabulateMultiples(key);
    for (let cell = 0; cell < cells; cell++) sum[cell] = coefficients[cell];
    for (let at = cells; at < coefficients.length; at += cells) {
      this.multiplySumByKey();
      for (let cell = 0; cell < cells; cell++) sum[cell] = product[cell] ^ coefficients[at + cell];
    }
    for (let cell = 0; cell < HASH_CELLS; cell++) out[cell] = sum[HASH_CELLS - 1 - cell];
  }

  private tabulateMultiples(key: Int32Array): void {
    const { cells, multiples } = this;
    for (let factor = 1; factor < 16; factor++) {
      const half = (factor >> 1) * cells;
      let carry = this.reductions[multiples[half + cells - 1] >>> 31];
      for (let cell = 0; cell < cells; cell++) {
        const once = factor & 1 && cell < this.inputCells ? key[cell] : 0;
        multiples[factor * cells + cell] = (multiples[half + cell] << 1) ^ carry ^ once;
        carry = multiples[half + cell] >>> 31;
      }
    }
  }

  private multiplySumByKey(): void {
    const { cells, multiples, sum, product } = this;
    for (let cell = 0; cell < cells; cell++) product[cell] = 0;
    for (let at = cells * 32 - 4; at >= 0; at -= 4) {
      const row = ((sum[at >>> 5] >>> (at & 31)) & 15) * cells;
      let carry = this.reductions[product[cells - 1] >>> 28];
      for (let cell = 0; cell < cells; cell++) {
        const before = product[cell];
        product[cell] = (before << 4) ^ carry ^ multiples[row + cell];
        carry = before >>> 28;
      }
    }
  }
}
