import { BitString } from "../machine/bit-string.ts";
import { checkNames } from "../options.ts";
import { chainLink } from "../theory/psw.ts";
import { BASELINE_OPTIONS, type BaselineOptions } from "./counted-filter.ts";
import { PswBase } from "./psw-base.ts";
import { QuotientBuckets } from "./quotient-buckets.ts";

interface Link {
  readonly buckets: QuotientBuckets;
  readonly quotients: number;
}

/** The quotient comes from the hash's first 52 bits, and the remainder from its second half. */
const REMAINDER_AT = 64;

/**
 * Pagh, Segev and Wieder's chain (FOCS 2013): link i is an exact dictionary of the hash values of 2^i keys, at rate
 * 6ε/(π²i²). Nothing is ever rebuilt, but a query asks all log n links. A key in a full link i costs about
 * log(1/ε) + 2 log i + 3.2 bits.
 */
export class PswChainFilter extends PswBase {
  /** Newest first, since it holds the most keys. */
  private readonly links: Link[] = [];
  private readonly remainder = new BitString(64);
  private capacity = 0;

  constructor(options: BaselineOptions) {
    checkNames("PswChainFilter", options, BASELINE_OPTIONS);
    super(options);
  }

  protected query(hash: BitString): boolean {
    for (const link of this.links) {
      const { buckets } = link;
      buckets.find(quotientIn(link, hash));
      for (let index = 0; index < buckets.run; index++) {
        if (buckets.read(index).startsWith(this.remainderIn(link, hash))) return true;
      }
    }
    return false;
  }

  protected insert(hash: BitString, n: number): void {
    if (n > this.capacity) {
      const { capacity, quotients, remainderBits } = chainLink(this.links.length + 1, this.epsilon);
      this.links.unshift({ buckets: new QuotientBuckets(this.memory, quotients, remainderBits), quotients });
      this.capacity += capacity;
    }
    const [link] = this.links;
    link.buckets.insert(quotientIn(link, hash), this.remainderIn(link, hash), 0);
  }

  protected maxLoad(): number {
    return Math.max(0, ...this.links.map((link) => link.buckets.maxLoad));
  }

  private remainderIn(link: Link, hash: BitString): BitString {
    return this.remainder.assign(hash.cells, REMAINDER_AT, link.buckets.slotBits);
  }
}

function quotientIn(link: Link, hash: BitString): number {
  return Math.floor(((hash.get(0, 26) * 2 ** 26 + hash.get(26, 26)) / 2 ** 52) * link.quotients);
}
