import { BitString } from "../machine/bit-string.ts";
import { appendCodeword, readCodeword } from "../machine/prefix-free-code.ts";
import { checkChoice, checkNames, MAX_STAGE } from "../options.ts";
import { rateOfLengths } from "../theory/paper.ts";
import { PSW_SCHEDULES, type PswSchedule, pswRemainder } from "../theory/psw.ts";
import { PSW_OPTIONS, PswBase, type PswOptions } from "./psw-base.ts";
import { QuotientBuckets } from "./quotient-buckets.ts";

export interface PswFilterOptions extends PswOptions {
  /** "tails" (the default) is the authors' own. "growing" is section 1.3's: i + log(1/ε) + 2 log i bits. */
  schedule?: PswSchedule;
}

/**
 * Pagh, Segev and Wieder's filter with one dictionary (FOCS 2013). In stage i an entry is a prefix of a key's hash:
 *
 *     | quotient: i bits | rest of the key: log(1/ε) + 2 bits | tail: up to log log u bits |
 *
 * When n doubles, every entry moves one bit into the quotient and refills its key from the tail. With no tail left it
 * is stored under both extensions. That rebuild happens within one add. A query compares the tail too, which lowers
 * the rate at no cost in bits.
 */
export class PswFilter extends PswBase {
  private readonly remainders: { fewest: number; most: number }[];
  private readonly buckets: QuotientBuckets;
  private readonly wanted = new BitString(64);
  private readonly stored = new BitString(64);
  private readonly shortened = new BitString(64);
  private readonly slot = new BitString(64);
  private stage = 0;

  constructor(options: PswFilterOptions) {
    checkNames("PswFilter", options, [...PSW_OPTIONS, "schedule"]);
    super(options);
    const schedule = checkChoice("schedule", options.schedule ?? "tails", PSW_SCHEDULES);
    this.remainders = Array.from({ length: MAX_STAGE + 1 }, (_, stage) =>
      pswRemainder(stage, this.epsilon, this.universeBits, schedule),
    );
    this.buckets = new QuotientBuckets(this.memory, 1, this.remainders[0].most + 1, 1 << MAX_STAGE);
  }

  /** Σ 2^-|s| over the entries: the chance that a key with a random hash is reported present. */
  exactRate(): number {
    const lengths = this.remainders.map(({ most }, stage) => stage + most);
    return rateOfLengths(this.size, lengths);
  }

  protected query(hash: BitString): boolean {
    const { buckets, stage } = this;
    const { most } = this.remainders[stage];
    this.wanted.clear().appendBits(hash.cells, stage, most);
    buckets.find(hash.get(0, stage));
    for (let index = 0; index < buckets.run; index++) {
      readCodeword(buckets.read(index), 0, most, this.stored);
      if (this.wanted.startsWith(this.stored)) return true;
    }
    return false;
  }

  protected insert(hash: BitString, n: number): void {
    if (n > 1 << this.stage) this.rebuild();
    const { most } = this.remainders[this.stage];
    appendCodeword(this.slot.clear(), this.wanted.clear().appendBits(hash.cells, this.stage, most), most);
    this.buckets.insert(hash.get(0, this.stage), this.slot);
  }

  protected maxLoad(): number {
    return this.buckets.maxLoad;
  }

  private rebuild(): void {
    const { stored, shortened, slot } = this;
    const before = this.remainders[this.stage].most;
    const { fewest, most } = this.remainders[++this.stage];
    this.buckets.double(most + 1, (old, bit, keep) => {
      readCodeword(old, 0, before, stored);
      if (stored.get(0, 1) !== bit) return;
      const exhausted = stored.length === fewest;
      for (let extension = 0; extension < (exhausted ? 2 : 1); extension++) {
        shortened.clear().appendBits(stored.cells, 1, stored.length - 1);
        if (exhausted) shortened.append(extension, 1);
        appendCodeword(slot.clear(), shortened, most);
        keep(slot);
      }
    });
  }
}
