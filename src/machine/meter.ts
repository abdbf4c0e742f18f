import type { ProbeStats, Stats } from "../types.ts";

/** What a bit can be spent on. The values index the meter's ledger. */
export const PART = {
  rests: 0,
  values: 1,
  blockHeaders: 2,
  fingerprints: 3,
  indicators: 4,
  navigators: 5,
  buffers: 6,
  locals: 7,
  pointers: 8,
  truthTables: 9,
  padding: 10,
  overflow: 11,
  bucketHeaders: 12,
  bitArrays: 13,
} as const;
export type PartName = keyof typeof PART;
export type Part = (typeof PART)[PartName];

/** Told of each access: the array's role, and the range of bits. */
export type ProbeListener = (array: string, at: number, bits: number) => void;

/** Counters such as n and the migration cursors sit in registers. They are charged as this many words. */
export const REGISTERS = 12;

class Tally {
  private count = 0;
  private sum = 0;
  private max = 0;

  record(probes: number): void {
    this.count++;
    this.sum += probes;
    if (probes > this.max) this.max = probes;
  }

  summary(): ProbeStats {
    return { count: this.count, mean: this.count === 0 ? 0 : this.sum / this.count, max: this.max };
  }
}

/** The counters of one word RAM. Arrays report to it as they are read, written and resized. */
export class Meter {
  /** w. */
  readonly wordBits: number;
  /** Probes since `begin`. */
  probes = 0;
  readonly adds = new Tally();
  readonly queries = new Tally();
  /** log w, or 0 if w is not a power of two and needs the slower division. */
  private readonly wordShift: number;
  /** The same, or 0 while there is a listener. One test then keeps `touch` small enough to be inlined. */
  private fastShift: number;
  private listener: ProbeListener | null = null;
  private readonly reported: readonly PartName[];
  private readonly ledger = new Float64Array(Object.keys(PART).length);
  private total = 0;
  private peak = 0;

  /** `reported` parts appear in the statistics even while they are empty. */
  constructor(universeBits: number, reported: readonly PartName[]) {
    this.wordBits = Math.ceil(universeBits / 32) * 32;
    this.wordShift = this.wordBits & (this.wordBits - 1) ? 0 : 31 - Math.clz32(this.wordBits);
    this.fastShift = this.wordShift;
    this.reported = reported;
    this.charge(PART.locals, REGISTERS * this.wordBits);
  }

  /** Rounds up to whole words. */
  wholeWords(bits: number): number {
    return this.wordShift > 0
      ? (bits + this.wordBits - 1) & -this.wordBits
      : Math.ceil(bits / this.wordBits) * this.wordBits;
  }

  begin(): void {
    this.probes = 0;
  }

  /** One probe for each word that the range lies in. */
  touch(array: string, at: number, bits: number): void {
    if (bits <= 0) return;
    const shift = this.fastShift;
    if (shift > 0) this.probes = (this.probes + ((at + bits - 1) >> shift) - (at >> shift) + 1) | 0;
    else this.touchSlowly(array, at, bits);
  }

  /** One probe of the word that holds an array's length. Listeners see it as the word before the array. */
  touchLength(array: string): void {
    this.probes++;
    if (this.listener !== null) this.listener(array, -this.wordBits, this.wordBits);
  }

  /** Negative `bits` give space back. */
  charge(part: Part, bits: number): void {
    this.ledger[part] += bits;
    this.total += bits;
    if (this.total > this.peak) this.peak = this.total;
  }

  /** Books bits that are already paid for under another part. */
  transfer(from: Part, to: Part, bits: number): void {
    this.ledger[from] -= bits;
    this.ledger[to] += bits;
  }

  resetPeak(): void {
    this.peak = this.total;
  }

  /** Runs `look` without leaving a mark on the counters. */
  observe<T>(look: () => T, listener: ProbeListener | null = null): T {
    const { probes, fastShift, listener: previous } = this;
    this.listener = listener;
    if (listener !== null) this.fastShift = 0;
    try {
      return look();
    } finally {
      this.probes = probes;
      this.fastShift = fastShift;
      this.listener = previous;
    }
  }

  stats(precomputed: number): Required<Pick<Stats, "bits" | "probes">> {
    const parts: Record<string, number> = {};
    for (const name of Object.keys(PART) as PartName[]) {
      if (this.reported.includes(name) || this.ledger[PART[name]] !== 0) parts[name] = this.ledger[PART[name]];
    }
    return {
      bits: { total: this.total, peak: this.peak, precomputed, parts },
      probes: { add: this.adds.summary(), has: this.queries.summary() },
    };
  }

  private touchSlowly(array: string, at: number, bits: number): void {
    this.probes += (((at + bits - 1) / this.wordBits) | 0) - ((at / this.wordBits) | 0) + 1;
    this.listener?.(array, at, bits);
  }
}
