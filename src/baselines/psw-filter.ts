import { BitString } from "../machine/bit-string.ts";
import { appendCodeword, readCodeword } from "../machine/prefix-free-code.ts";
import { checkChoice, checkNames, MAX_STAGE } from "../options.ts";
import { rateOfLengths } from "../theory/paper.ts";
import { bucketBitsOf, PSW_SCHEDULES, type PswSchedule, pswRemainder } from "../theory/psw.ts";
import { BASELINE_OPTIONS, type BaselineOptions } from "./counted-filter.ts";
import { PswBase } from "./psw-base.ts";
import { QuotientBuckets } from "./quotient-buckets.ts";

export interface PswFilterOptions extends BaselineOptions {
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
 * the rate at no cost in bits. The copies of an entry share a quotient, so runs are sorted and searched by halving.
 */
export class PswFilter extends PswBase {
  private readonly remainders: { fewest: number; most: number }[];
  /** By stage: the length that a new entry has. */
  private readonly lengths: number[];
  private readonly buckets: QuotientBuckets;
  private readonly wanted = new BitString(64);
  private readonly stored = new BitString(64);
  private readonly shortened = new BitString(64);
  private readonly slot = new BitString(64);
  private stage: number;
  /** After a query that finds nothing: where in its run the hash would go. */
  private rank = 0;

  constructor(options: PswFilterOptions) {
    checkNames("PswFilter", options, [...BASELINE_OPTIONS, "schedule"]);
    super(options);
    const schedule = checkChoice("schedule", options.schedule ?? "tails", PSW_SCHEDULES);
    const first = bucketBitsOf(this.meter.wordBits);
    this.remainders = Array.from({ length: MAX_STAGE + 1 }, (_, stage) =>
      pswRemainder(Math.max(stage, first), -Math.log2(this.epsilon), this.universeBits, schedule),
    );
    this.lengths = this.remainders.map(({ most }, stage) => Math.max(stage, first) + most);
    this.stage = first;
    this.buckets = new QuotientBuckets(this.memory, 1 << first, this.remainders[first].most + 1, 1 << MAX_STAGE);
  }

  /** Σ 2^-|s| over the entries: the chance that a key with a random hash is reported present. */
  exactRate(): number {
    return rateOfLengths(this.size, this.lengths);
  }

  protected query(hash: BitString): boolean {
    const { buckets, stage, wanted, stored } = this;
    const { most } = this.remainders[stage];
    wanted.assign(hash.cells, stage, most);
    buckets.find(hash.get(0, stage));
    this.rank = 0;
    for (let end = buckets.run; this.rank < end; ) {
      const middle = (this.rank + end) >>> 1;
      readCodeword(buckets.read(middle), 0, most, stored);
      const shared = wanted.commonPrefix(stored);
      if (shared === stored.length) return true;
      if (wanted.get(shared, 1) === 1) this.rank = middle + 1;
      else end = middle;
    }
    return false;
  }

  protected insert(hash: BitString, n: number): void {
    if (n > 1 << this.stage) {
      this.rebuild();
      this.query(hash);
    }
    appendCodeword(this.slot.clear(), this.wanted, this.remainders[this.stage].most);
    this.buckets.insert(hash.get(0, this.stage), this.slot, this.rank);
  }

  protected maxLoad(): number {
    return this.buckets.maxLoad;
  }

  private rebuild(): void {
    const { stored, shortened, slot } = this;
    const before = this.remainders[this.stage].most;
    const { fewest, most } = this.remainders[++this.stage];
    this.buckets.double(most + 1, (old, keep) => {
      readCodeword(old, 0, before, stored);
      const exhausted = stored.length === fewest;
      for (let extension = 0; extension < (exhausted ? 2 : 1); extension++) {
        shortened.assign(stored.cells, 1, stored.length - 1);
        if (exhausted) shortened.append(extension, 1);
        appendCodeword(slot.clear(), shortened, most);
        keep(stored.get(0, 1), slot);
      }
    });
  }
}
