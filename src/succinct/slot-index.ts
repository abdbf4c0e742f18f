import type { ContiguousArray, GrowableArray } from "../machine/memory.ts";
import { PART } from "../machine/meter.ts";
import type { AdaptivePrefixes } from "./adaptive-prefixes.ts";
import type { RecordLayout } from "./record-layout.ts";

/** The arrays of the subtable that is open, and its counts. */
export interface SubtableParts {
  readonly layout: RecordLayout;
  readonly record: ContiguousArray;
  readonly data: GrowableArray;
  readonly prefixes: AdaptivePrefixes;
  readonly slotBits: number;
  /** nᵢ: strings inserted, not counting the overflow store. */
  readonly count: number;
  /** Of those, the ones that decrement has not taken. They hold the first positions. */
  readonly live: number;
}

/** Leads from a fingerprint's rank to its string's slot. Slots are numbered by *position*. */
export interface SlotIndex {
  create(): void;
  /** Takes the tags out of the ledger too, by booking them as fingerprints for the caller to free. */
  destroy(): void;
  /** Makes room for the fingerprint just inserted at `rank`. Its slot will be the next one, position `count`. */
  append(rank: number, bucket: number): void;
  /** One step of background work. Returns false if there was none to do. */
  work(): boolean;
  /** Follows `lookup`. The result is at least `live` if the string has been drained. */
  positionOf(rank: number, bucket: number): number;
  bucketAt(position: number): number;
  slotAt(position: number): number;
  /** Follows the removal of the last slot. */
  removed(position: number): void;
  close(): void;
}

/**
 * The variant without data blocks (section 1.4.1): slots stay in order of arrival, and each fingerprint has a pointer
 * of log(c₃ log u) bits to its slot. That is the log log u redundancy. Shifting the pointers takes O(log log u) words.
 */
export class PointerIndex implements SlotIndex {
  private readonly parts: SubtableParts;

  constructor(parts: SubtableParts) {
    this.parts = parts;
  }

  destroy(): void {
    const { record, layout, count } = this.parts;
    record.meter.transfer(PART.navigators, PART.fingerprints, count * layout.tagBits);
  }

  append(rank: number): void {
    const { record, layout, count } = this.parts;
    const at = layout.tagsAt + rank * layout.tagBits;
    record.insert(at, layout.tagBits, PART.navigators);
    record.set(at, layout.tagBits, count);
  }

  positionOf(rank: number): number {
    const { record, layout } = this.parts;
    return record.get(layout.tagsAt + rank * layout.tagBits, layout.tagBits);
  }

  bucketAt(position: number): number {
    const { record, layout, prefixes, count } = this.parts;
    return prefixes.bucketOf(record.select(layout.tagsAt, layout.tagBits, count, position, 0));
  }

  slotAt(position: number): number {
    return position * this.parts.slotBits;
  }

  // This variant owns no arrays and defers no work.
  create(): void {}
  removed(): void {}
  close(): void {}
  work(): boolean {
    return false;
  }
}
