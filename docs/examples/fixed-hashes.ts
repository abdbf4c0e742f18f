/**
 * A filter of your own, for `--structure docs/examples/fixed-hashes.ts`.
 *
 * It is the first design that comes to mind: keep 32 bits of each key's hash in a table that doubles when it is
 * three quarters full. The experiments show its two faults. It ignores ε, so its rate grows in step with n, and
 * it holds both tables while it doubles.
 */
import { createHash } from "node:crypto";
import type { Filter, Key, Seed, Stats } from "succinct-filters";

const EMPTY = 0;

export default class FixedHashes implements Filter {
  size = 0;
  private readonly seed: Seed;
  private slots = new Uint32Array(16);
  private peakBits = 32 * 16;

  constructor(options: { epsilon: number; universeBits: number; seed: Seed }) {
    this.seed = options.seed;
  }

  add(key: Key): boolean {
    const hash = this.hash(key);
    const slot = this.find(hash);
    if (this.slots[slot] === hash) return false;
    this.slots[slot] = hash;
    if (++this.size > 0.75 * this.slots.length) this.double();
    return true;
  }

  has(key: Key): boolean {
    return this.slots[this.find(this.hash(key))] !== EMPTY;
  }

  get byteLength(): number {
    return this.slots.byteLength;
  }

  stats(): Stats {
    const total = 8 * this.byteLength;
    const parts = { hashes: 32 * this.size, emptySlots: total - 32 * this.size };
    return { bits: { total, peak: this.peakBits, precomputed: 0, parts }, maxLoad: 1, failures: {} };
  }

  private hash(key: Key): number {
    const kind = key instanceof Uint8Array ? "bytes" : typeof key === "string" ? "text" : "integer";
    const bytes = key instanceof Uint8Array ? key : Buffer.from(String(key), "utf16le");
    return createHash("sha256").update(`${this.seed}:${kind}:`).update(bytes).digest().readUInt32LE() || 1;
  }

  /** The slot that holds `hash`, or the empty one where it belongs. */
  private find(hash: number): number {
    let slot = hash % this.slots.length;
    while (this.slots[slot] !== EMPTY && this.slots[slot] !== hash) slot = (slot + 1) % this.slots.length;
    return slot;
  }

  private double(): void {
    const old = this.slots;
    this.slots = new Uint32Array(2 * old.length);
    this.peakBits = 8 * (old.byteLength + this.slots.byteLength);
    for (const hash of old) if (hash !== EMPTY) this.slots[this.find(hash)] = hash;
  }
}
