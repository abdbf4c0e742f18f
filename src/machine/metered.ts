import type { Memory } from "./memory.ts";

/** What every structure on the counting RAM can report besides `stats()`. */
export abstract class Metered {
  protected readonly memory: Memory;

  protected constructor(memory: Memory) {
    this.memory = memory;
  }

  get byteLength(): number {
    return this.memory.heap.byteLength;
  }

  /** The probes of the latest insertion or query. */
  get lastProbes(): number {
    return this.memory.meter.probes;
  }

  /** Restarts `bits.peak` from the current total. */
  resetPeak(): void {
    this.memory.meter.resetPeak();
  }
}
