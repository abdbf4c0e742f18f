import { copyBits, fillBits, getField, newCells, peek, setField } from "./fields.ts";
import { leadingOnes } from "./packed.ts";

/**
 * A string of a few words in the CPU's registers, so working on it costs no probes. It is made once and reused.
 * The bits past `length` are always zero.
 */
export class BitString {
  readonly cells: Int32Array;
  length = 0;

  constructor(capacity: number) {
    // One more cell, so that a field may start at the very end.
    this.cells = newCells(capacity + 32);
  }

  /** From text such as "0110". */
  static parse(text: string, capacity: number = text.length): BitString {
    const string = new BitString(capacity);
    for (const digit of text) string.append(digit === "1" ? 1 : 0, 1);
    return string;
  }

  get(at: number, bits: number): number {
    return getField(this.cells, at, bits);
  }

  clear(): this {
    for (let index = (this.length - 1) >> 5; index >= 0; index--) this.cells[index] = 0;
    this.length = 0;
    return this;
  }

  /** Becomes a copy of a range. Far cheaper than clearing and appending, since whole cells are written. */
  assign(source: Int32Array, from: number, bits: number): this {
    const { cells } = this;
    const last = bits >> 5;
    for (let index = (this.length - 1) >> 5; index > last; index--) cells[index] = 0;
    for (let index = 0; index < last; index++) cells[index] = peek(source, from + (index << 5));
    cells[last] = bits & 31 ? peek(source, from + (last << 5)) & ~(-1 >>> (bits & 31)) : 0;
    this.length = bits;
    return this;
  }

  truncate(length: number): this {
    return this.assign(this.cells, 0, length);
  }

  /** Appends the low `bits` (at most 32) bits of `value`. */
  append(value: number, bits: number): this {
    setField(this.cells, this.length, bits, value);
    this.length += bits;
    return this;
  }

  appendRun(bit: 0 | 1, bits: number): this {
    fillBits(this.cells, this.length, bits, bit);
    this.length += bits;
    return this;
  }

  appendBits(source: Int32Array, from: number, bits: number): this {
    copyBits(source, from, this.cells, this.length, bits);
    this.length += bits;
    return this;
  }

  appendString(other: BitString): this {
    return this.appendBits(other.cells, 0, other.length);
  }

  commonPrefix(other: BitString): number {
    const shorter = Math.min(this.length, other.length);
    for (let at = 0; at < shorter; at += 32) {
      const difference = this.cells[at >>> 5] ^ other.cells[at >>> 5];
      if (difference !== 0) return Math.min(shorter, at + Math.clz32(difference));
    }
    return shorter;
  }

  startsWith(prefix: BitString): boolean {
    return this.commonPrefix(prefix) === prefix.length;
  }

  /** Extend (appendix A.1): the length of the shortest prefix that does not also prefix `other`, else the whole. */
  extend(other: BitString): number {
    return Math.min(this.length, this.commonPrefix(other) + 1);
  }

  /** How many ones the string has in a row from `from`. */
  onesFrom(from: number): number {
    return leadingOnes(this.cells, from);
  }

  toBigInt(): bigint {
    let integer = 0n;
    for (let at = 0; at < this.length; at += 32) {
      const bits = Math.min(32, this.length - at);
      integer = (integer << BigInt(bits)) | BigInt(this.get(at, bits) >>> 0);
    }
    return integer;
  }

  toString(): string {
    return Array.from({ length: this.length }, (_, at) => this.get(at, 1)).join("");
  }
}
