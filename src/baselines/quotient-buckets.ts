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
import { bucketBitsOf } from "../theory/psw.ts";

/** Passes `keep` what an old slot becomes, with the bit that joins its quotient. A run's 0s must come before its 1s. */
type Conversion = (slot: BitString, keep: (bit: number, slot: BitString) => void) => void;

export class QuotientBuckets {
  slotBits: number;
  maxLoad = 0;
  /** After `find`: how many slots the quotient has. */
  run = 0;
  /** Quotients per bucket. */
  private readonly span: number;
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
    const fullSpan = 1 << bucketBitsOf(this.wordBits);
    this.span = Math.min(quotients, fullSpan);
    this.slotBits = slotBits;
    const directoryBits = (total: number): number => Math.ceil(total / fullSpan) * this.wordBits;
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
    this.bucket.load(this.slotAt(this.first + index), this.slotBits, this.slot);
    return this.slot;
  }

  /** Puts a slot after the first `rank` of its quotient's run. */
  insert(quotient: number, slot: BitString, rank: number): void {
    const { bucket, slotBits } = this;
    const index = (quotient / this.span) | 0;
    if (!this.open(index)) this.create(bucket, index, 0, slotBits);
    const local = quotient % this.span;
    this.locate(local);
    const headerAt = local + this.first;
    const slotAt = this.slotAt(this.first + rank);
    const end = bucket.length;
    bucket.grow(1 + slotBits, PART.rests);
    bucket.meter.transfer(PART.rests, PART.bucketHeaders, 1);
    bucket.shift(slotAt, end - slotAt, 1 + slotBits);
    bucket.shift(headerAt, slotAt - headerAt, 1);
    bucket.set(headerAt, 1, 1);
    bucket.store(slotAt + 1, slot);
    this.maxLoad = Math.max(this.maxLoad, this.count + 1);
  }

  /** Doubles the quotients, of which there must be whole buckets. Each bucket is freed as soon as it is converted. */
  double(slotBits: number, convert: Conversion): void {
    const { bucket, directory, span } = this;
    const buckets = directory.length / this.wordBits;
    directory.grow(directory.length);
    // From the top down, so that the directory doubles in place.
    for (let index = buckets - 1; index >= 0; index--) {
      if (!this.open(index)) this.create(bucket, index, 0, this.slotBits);
      const header = new BitString(span + this.count);
      bucket.load(0, span + this.count, header);
      this.first = 0;
      this.convertHalf(2 * index, header, slotBits, convert);
      this.convertHalf(2 * index + 1, header, slotBits, convert);
      bucket.grow(-this.count * this.slotBits, PART.rests);
      bucket.grow(-bucket.length, PART.bucketHeaders);
      bucket.destroy();
    }
    this.slotBits = slotBits;
  }

  /** Builds new bucket `index` from the half of the open bucket that starts at entry `first`. */
  private convertHalf(index: number, header: BitString, slotBits: number, convert: Conversion): void {
    const { half, span } = this;
    const newHeader = new BitString(span + 2 * this.count);
    const slots = new BitString(2 * this.count * slotBits);
    const runs = [0, 0];
    const keep = (bit: number, slot: BitString): void => {
      runs[bit]++;
      slots.appendString(slot);
    };
    const start = (index & 1) * (span / 2);
    for (let quotient = start; quotient < start + span / 2; quotient++) {
      const run = header.onesFrom(quotient + this.first);
      runs.fill(0);
      for (let entry = 0; entry < run; entry++) convert(this.read(entry), keep);
      newHeader.appendRun(1, runs[0]).append(0, 1).appendRun(1, runs[1]).append(0, 1);
      this.first += run;
    }
    const count = newHeader.length - span;
    // The scratch copy is too long for registers, so it counts towards the peak.
    half.meter.charge(PART.buffers, newHeader.length + slots.length);
    this.create(half, index, count, slotBits);
    half.store(0, newHeader);
    half.store(newHeader.length, slots);
    half.meter.charge(PART.buffers, -newHeader.length - slots.length);
    this.maxLoad = Math.max(this.maxLoad, count);
  }

  private create(array: ContiguousArray, index: number, count: number, slotBits: number): void {
    const { span } = this;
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
    const start = local === 0 ? 0 : this.bucket.selectBit(0, 0, local - 1, 1) + 1;
    this.first = start - local;
    this.run = this.bucket.leadingOnes(start);
  }

  private slotAt(entry: number): number {
    return this.span + this.count + entry * this.slotBits;
  }
}
