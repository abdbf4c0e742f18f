/** Every rounding of section 5's lengths, and the limits that follow from exact tails. */
import { fingerprintLimit } from "./fingerprint-size.ts";
import { poissonLimit } from "./tails.ts";

export interface Shape {
  /** |hd| + |hs| = ⌈log log u⌉. */
  readonly bucketBits: number;
  /** |hs|: log log log u, to the nearest integer. */
  readonly identityBits: number;
  /** |hd|. */
  readonly headerBits: number;
  /** Values of hd∘hs, and a full table's mean load per subtable. Stands for log u. */
  readonly buckets: number;
  /** Strings per data block, 2^|hd|. Stands for log u / log log u. */
  readonly blockSize: number;
  /** Navigators moved by one reorganisation step: ⌈log u / log log log u⌉. */
  readonly moveSize: number;
}

export function shapeOf(universeBits: number): Shape {
  const logLog = Math.log2(universeBits);
  const bucketBits = Math.ceil(logLog);
  const identityBits = Math.round(Math.log2(logLog));
  const headerBits = bucketBits - identityBits;
  const moveSize = Math.ceil(universeBits / Math.log2(logLog));
  // Shifts, because V8 keeps the result of ** as a float, which would spread to every offset and halve the speed.
  return { bucketBits, identityBits, headerBits, buckets: 1 << bucketBits, blockSize: 1 << headerBits, moveSize };
}

export const FAILURE_KINDS = ["subtableLoad", "headerLoad", "fingerprintBits"] as const;
export type FailureKind = (typeof FAILURE_KINDS)[number];
/** The paper's constants c₃, c₄ and c″, or the counts that they allow. */
export type Limits = Record<FailureKind, number>;

/** What each constant multiplies. */
export function limitUnits(universeBits: number): Limits {
  return {
    subtableLoad: universeBits,
    headerLoad: universeBits / Math.log2(universeBits),
    fingerprintBits: universeBits,
  };
}

/** C in δ = u^-C. */
export const FAILURE_EXPONENT = 2;

const derived = new Map<number, Limits>();

/**
 * The most strings per subtable, strings per hd∘hs and fingerprint bits, such that a fully random hash passes one of
 * them with probability at most δ while n grows to u. Each kind gets δ/3, over 2u buckets in all the tables.
 */
export function defaultCapacities(universeBits: number): Limits {
  let capacities = derived.get(universeBits);
  if (capacities === undefined) {
    const { buckets } = shapeOf(universeBits);
    // Halved once more, because a monotone event is at most twice as likely with n strings as with Poisson(n).
    const perBucket = 2 ** (-(FAILURE_EXPONENT + 1) * universeBits) / 12;
    capacities = {
      subtableLoad: poissonLimit(buckets, perBucket * buckets),
      headerLoad: poissonLimit(1, perBucket),
      fingerprintBits: fingerprintLimit(buckets, 1, perBucket * buckets),
    };
    derived.set(universeBits, capacities);
  }
  return { ...capacities };
}

/** Up to this multiple of the mean load, ten steps per insertion finish a reorganisation before the next is due. */
const MAX_LOAD_FACTOR = 8;

/** The counts that the given constants allow, with defaults for the constants left out. */
export function capacitiesOf(universeBits: number, limits: Partial<Limits> = {}): Limits {
  const capacities = defaultCapacities(universeBits);
  const units = limitUnits(universeBits);
  for (const kind of FAILURE_KINDS) {
    const constant = limits[kind];
    // The nudge lets count / unit, as `limits` reads back, give the same count.
    if (constant !== undefined) capacities[kind] = Math.floor(constant * units[kind] + 1e-9);
  }
  capacities.subtableLoad = Math.min(capacities.subtableLoad, MAX_LOAD_FACTOR * shapeOf(universeBits).buckets);
  return capacities;
}
