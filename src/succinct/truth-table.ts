import type { Memory } from "../machine/memory.ts";
import { PART } from "../machine/meter.ts";
import type { PagedArray } from "../machine/paged-array.ts";
import type { Stepwise } from "./generations.ts";

/**
 * Tᵢ (section 4): one bit for each string of i bits, set if a stored string prefixes it. It holds the strings that
 * have become too short for Dᵢ, in 2^i bits. As in the paper, each step handles one bit.
 */
export class TruthTable implements Stepwise {
  readonly stage: number;
  readonly capacity: number;
  readonly bits: PagedArray;
  ready = false;
  /** j: how many entries `decrement` has passed. */
  cursor = 0;

  constructor(memory: Memory, stage: number) {
    this.stage = stage;
    this.capacity = 1 << stage;
    this.bits = memory.table(`T${stage} bits`, this.capacity, PART.truthTables);
  }

  get drained(): boolean {
    return this.cursor === this.capacity;
  }

  initialize(): void {
    this.bits.grow(1);
    this.bits.set(this.bits.length - 1, 1, 0);
    this.ready = this.bits.length === this.capacity;
  }

  /** Sets the entries under a string that is `missing` bits short of the stage. */
  insert(string: number, missing: number): void {
    const entries = 1 << missing;
    for (let done = 0; done < entries; done += 32) this.bits.set((string << missing) + done, Math.min(32, entries), -1);
  }

  query(string: number): boolean {
    return this.bits.get(string, 1) === 1;
  }

  /** The string taken out, if any, is `cursor - 1`. */
  decrement(): boolean {
    const present = this.query(this.cursor);
    if (present) this.bits.set(this.cursor, 1, 0);
    this.cursor++;
    return present;
  }

  destroy(): boolean {
    this.bits.grow(-1);
    if (this.bits.length > 0) return false;
    this.bits.destroy();
    return true;
  }
}
