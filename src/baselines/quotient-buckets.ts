/**
 * The exact dictionary under both Pagh–Segev–Wieder filters. A key's quotient is its address and is not stored.
 *
 *     directory:  | → bucket | → bucket | … |
 *     bucket:     | 1^n₀ 0 1^n₁ 0 …  one zero per quotient | slot | slot | … |
 *
 * A bucket is an extendable array of exactly its length. So an entry costs its slot and one bit, and a quotient costs
 * one bit and its share of two words.
 */
import { BitString } from "../machine/bit-string.ts";
import { type ContiguousArray, type Memory, NAME_BITS } from "../machine/memory.ts";
import { PART } from "../machine/meter.ts";
import type { PagedArray } from "../machine/paged-array.ts";
import { bucketQuotients } from "../theory/psw.ts";

export class QuotientBuckets {
  /** Quotients per bucket. */
  span: number;
  slotBits: number;
  maxLoad = 0;
  /** After `find`: how many slots the quotient has. */
  run = 0;
  private readonly directory: PagedArray;
  private readonly bucket: ContiguousArray;
  private readonly half: ContiguousArray;
  private readonly wordBits: number;
  private readonly slot = new BitString(128);
  /** Of the open bucket, and of the quotient last looked up in it. */
  private count = 0;
  private first = 0;

  /** `mostQuotients` is how far `double` may take it. */
  constructor(memory: Memory, quotients: number, slotBits: number, mostQuotients: number = quotients) {
    this.wordBits = memory.meter.wordBits;
    this.span = Math.min(quotients, bucketQuotients(this.wordBits));
    this.slotBits = slotBits;
    const directoryBits = (total: number): number => Math.ceil(total / bucketQuotients(this.wordBits)) * this.wordBits;
    this.directory = memory.table("directory", directoryBits(mostQuotients), PART.pointers);
    this.bucket = memory.shortArray("bucket");
    this.half = memory.shortArray("bucket");
    this.directory.grow(directoryBits(quotients));
    for (let at = 0; at < this.directory.length; at += this.wordBits) this.directory.set(at, NAME_BITS, 0);
  }

  find(quotient: number): void {
    this.run = 0;
    if (this.open((quotient / this.span) | 0)) this.locate(quotient % this.span);
  }

  /** One of the `run` slots. Valid until the next call. */
  read(index: number): BitString {
    this.bucket.load(this.slotAt(this.first + index), this.slotBits, this.slot.clear());
    return this.slot;
  }

  insert(quotient: number, slot: BitString): void {
    const { bucket, slotBits } = this;
    const index = (quotient / this.span) | 0;
    if (!this.open(index)) this.create(bucket, index, this.span, 0, slotBits);
    const local = quotient % this.span;
    this.locate(local);
    const headerAt = local + this.first;
    const slotAt = this.slotAt(this.first);
    const end = bucket.length;
    bucket.grow(1 + slotBits, PART.rests);
    bucket.meter.transfer(PART.rests, PART.bucketHeaders, 1);
    bucket.shift(slotAt, end - slotAt, 1 + slotBits);
    bucket.shift(headerAt, slotAt - headerAt, 1);
    bucket.set(headerAt, 1, 1);
    bucket.store(slotAt + 1, slot);
    this.maxLoad = Math.max(this.maxLoad, this.count + 1);
  }

  /**
   * Doubles the quotients, freeing each bucket as soon as it is converted. For each old slot and each next quotient
   * bit, `convert` passes `keep` the slots that belong under that bit.
   */
  double(slotBits: number, convert: (slot: BitString, bit: number, keep: (slot: BitString) => void) => void): void {
    const { bucket, half, directory, wordBits } = this;
    const buckets = directory.length / wordBits;
    const parts = this.span === bucketQuotients(wordBits) ? 2 : 1;
    const span = (2 * this.span) / parts;
    directory.grow((parts - 1) * directory.length);
    // From the top down, so that the directory doubles in place.
    for (let index = buckets - 1; index >= 0; index--) {
      const exists = this.open(index);
      const header = new BitString(this.span + this.count);
      if (exists) bucket.load(0, this.span + this.count, header);
      for (let part = 0, headerAt = 0, entry = 0; part < parts; part++) {
        // Scratch space for one bucket, at most doubled. It is charged while it is alive.
        const newHeader = new BitString(span + 2 * this.count);
        const slots = new BitString(2 * this.count * slotBits);
        const keep = (slot: BitString): void => {
          newHeader.append(1, 1);
          slots.appendString(slot);
        };
        for (let quotient = 0; quotient < span; quotient += 2) {
          const run = exists ? header.onesFrom(headerAt) : 0;
          this.first = entry;
          for (let bit = 0; bit < 2; bit++) {
            for (let slot = 0; slot < run; slot++) convert(this.read(slot), bit, keep);
            newHeader.append(0, 1);
          }
          headerAt += run + 1;
          entry += run;
        }
        const count = newHeader.length - span;
        bucket.meter.charge(PART.buffers, newHeader.length + slots.length);
        this.create(half, index * parts + part, span, count, slotBits);
        half.store(0, newHeader);
        half.store(newHeader.length, slots);
        bucket.meter.charge(PART.buffers, -newHeader.length - slots.length);
        this.maxLoad = Math.max(this.maxLoad, count);
      }
      if (!exists) continue;
      bucket.grow(-this.count * this.slotBits, PART.rests);
      bucket.grow(-bucket.length, PART.bucketHeaders);
      bucket.destroy();
    }
    this.span = span;
    this.slotBits = slotBits;
  }

  private create(array: ContiguousArray, index: number, span: number, count: number, slotBits: number): void {
    array.create(this.directory, index * this.wordBits);
    array.grow(span + count * (1 + slotBits), PART.rests);
    array.meter.transfer(PART.rests, PART.bucketHeaders, span + count);
    if (count === 0) array.fill(0, span, 0);
  }

  private open(index: number): boolean {
    this.count = 0;
    if (!this.bucket.open(this.directory, index * this.wordBits)) return false;
    this.bucket.meter.touchLength(this.bucket.role);
    this.count = ((this.bucket.length - this.span) / (1 + this.slotBits)) | 0;
    return true;
  }

  private locate(local: number): void {
    const headerBits = this.span + this.count;
    const start = local === 0 ? 0 : this.bucket.select(0, 1, headerBits, 0, local - 1) + 1;
    this.first = start - local;
    this.run = this.bucket.select(start, 1, headerBits - start, 0, 0);
  }

  private slotAt(entry: number): number {
    return this.span + this.count + entry * this.slotBits;
  }
}
