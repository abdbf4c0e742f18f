/** A table whose making, draining and freeing are all split into steps of constant time (section 4). */
export interface Stepwise {
  /** log m. */
  readonly stage: number;
  readonly ready: boolean;
  readonly drained: boolean;
  initialize(): void;
  /** Returns whether it took out a string. */
  decrement(): boolean;
  /** Returns true once nothing is left. */
  destroy(): boolean;
}

/** Maintenance steps per insertion (section 4), and reorganisation steps per insertion (algorithm 5). */
export const STEPS_PER_INSERTION = 10;

/**
 * The tables of stages i - 1, i and i + 1 (section 4). During stage i the old one drains into the current one and is
 * destroyed, and then the next one is initialised.
 */
export class Generations<T extends Stepwise> {
  old: T | null = null;
  current: T;
  next: T | null = null;
  private readonly lastStage: number;
  private readonly create: (stage: number) => T;
  private readonly migrate: (old: T, current: T) => void;

  /** `migrate` stores the string that `old` has just given up. */
  constructor(
    firstStage: number,
    lastStage: number,
    create: (stage: number) => T,
    migrate: (old: T, current: T) => void,
  ) {
    this.lastStage = lastStage;
    this.create = create;
    this.migrate = migrate;
    this.current = create(firstStage);
    while (!this.current.ready) this.current.initialize();
  }

  /** The old table, while it still holds strings. */
  get draining(): T | null {
    return this.old === null || this.old.drained ? null : this.old;
  }

  /** Starts the next stage if the n-th insertion belongs to it. */
  advanceFor(n: number): void {
    if (n <= 1 << this.current.stage) return;
    if (this.old !== null || this.next === null || !this.next.ready) {
      throw new Error(`stage ${this.current.stage} ended before its maintenance did`);
    }
    this.old = this.current;
    this.current = this.next;
    this.next = null;
  }

  /** One round of section 4's four steps. Returns false if the stage has no work left. */
  step(): boolean {
    const { old, current } = this;
    if (old !== null) {
      if (!old.drained && old.decrement()) this.migrate(old, current);
      if (!old.drained || !old.destroy()) return true;
      this.old = null;
    }
    if (current.stage === this.lastStage) return false;
    this.next ??= this.create(current.stage + 1);
    if (this.next.ready) return false;
    this.next.initialize();
    return true;
  }
}
