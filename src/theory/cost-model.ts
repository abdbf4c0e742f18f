/**
 * Expected bits per stored key, part by part, in the extendable-array model. Nothing is fitted: each term follows from
 * a layout. Sizes enter as logarithms, so the formulas reach far past what can be run.
 */
import { REGISTERS } from "../machine/meter.ts";
import { meanFingerprintBits } from "./fingerprint-size.ts";
import { restLength } from "./paper.ts";
import { bucketBitsOf, type PswSchedule, pswRemainder } from "./psw.ts";
import { defaultCapacities, FAILURE_EXPONENT, shapeOf } from "./shape.ts";

export interface ModelPoint {
  /** i = ⌈log n⌉. */
  stage: number;
  /** n / 2^i, in (1/2, 1]. */
  fill: number;
  /** log(1/ε). */
  errorBits: number;
  universeBits: number;
}

export type Parts = Record<string, number>;
export type CostModel = (point: ModelPoint) => Parts;

export const totalOf = (parts: Parts): number => Object.values(parts).reduce((sum, bits) => sum + bits, 0);
const wordBitsOf = (universeBits: number): number => Math.ceil(universeBits / 32) * 32;
const registerBits = (stage: number, fill: number, wordBits: number): number =>
  (REGISTERS * wordBits) / 2 ** stage / fill;
const widthFor = (max: number): number => Math.floor(Math.log2(max)) + 1;
const clamp = (value: number, most = 1): number => Math.max(0, Math.min(most, value));

/** Past 256 bits the exact tail underflows, so solve its exponent, μ(c ln c - c + 1), for c. */
function loadLimit(universeBits: number, buckets: number): number {
  if (universeBits <= 256) return defaultCapacities(universeBits).subtableLoad;
  const target = ((FAILURE_EXPONENT + 1) * universeBits * Math.LN2) / buckets;
  let c = 4;
  for (let step = 0; step < 20; step++) c -= (c * Math.log(c) - c + 1 - target) / Math.log(c);
  return c * buckets;
}

/** The mean unused part of an array's last word, when it holds Poisson(strings) strings. */
function meanPadding(strings: number, wordBits: number, lengthOf: (count: number) => number): number {
  if (strings > 256 || (strings > 0 && wordBits > 256)) return wordBits / 2;
  let padding = 0;
  for (let count = 0, chance = Math.exp(-strings); count < 2 * strings + 30; chance *= strings / ++count) {
    padding += chance * (Math.ceil(lengthOf(count) / wordBits) * wordBits - lengthOf(count));
  }
  return padding;
}

export function succinctCost({ stage, fill, errorBits, universeBits }: ModelPoint, dataBlocks = true): Parts {
  const { bucketBits, headerBits, identityBits } = shapeOf(universeBits);
  const [buckets, blockSize, wordBits] = [2 ** bucketBits, 2 ** headerBits, wordBitsOf(universeBits)];
  const limit = loadLimit(universeBits, buckets);
  const parts: Parts = { locals: registerBits(stage, fill, wordBits) };

  /** Adds subtables for `share` × 2^i of capacity, at a load per bucket. Drained ones keep all but their data. */
  const addSubtables = (share: number, load: number, tableStage: number, drained = false): void => {
    if (share === 0) return;
    const strings = buckets * load;
    const held = drained ? 0 : strings;
    const inFullBlocks = Math.max(0, strings - (blockSize - 1) / 2);
    const blocks = held === 0 ? 0 : (held + (blockSize - 1) / 2) / blockSize;
    const slotBits = restLength(tableStage, errorBits, universeBits) + 1;
    const listBits = dataBlocks ? blockSize * (2 + identityBits) : 0;
    const each: Parts = {
      rests: held * slotBits,
      blockHeaders: blocks * listBits,
      fingerprints: meanFingerprintBits(buckets, load),
      indicators: dataBlocks ? 2 * strings : 0,
      navigators: dataBlocks ? inFullBlocks * widthFor(limit / blockSize) : strings * widthFor(limit - 1),
      buffers: dataBlocks ? 2 * blockSize * headerBits : 0,
      locals: dataBlocks ? 5 * widthFor(limit) + 3 : 2 * widthFor(limit) + 1,
      pointers: (dataBlocks ? 6 : 4) * wordBits,
      padding: meanPadding(held, wordBits, (count) => count * slotBits + Math.ceil(count / blockSize) * listBits),
    };
    for (const [part, bits] of Object.entries(each))
      parts[part] = (parts[part] ?? 0) + (bits / buckets) * (share / fill);
  };

  // Maintenance steps so far in this stage, in units of 2^i. They drain, then destroy, then initialise.
  const steps = 10 * (fill - 0.5);
  const drainSteps = 0.5 * (1 + 1 / buckets);
  const moved = clamp(steps / drainSteps);
  const subtableSteps = (steps - drainSteps) * buckets;
  const hasNext = stage < universeBits;
  addSubtables(0.5 * (1 - moved), 1, stage - 1);
  addSubtables(0.5 * moved - clamp(subtableSteps, 0.5), 1, stage - 1, true);
  addSubtables(moved, fill, stage);
  addSubtables(1 - moved, fill - 0.5, stage);
  addSubtables(hasNext ? clamp(subtableSteps - 0.5, 2) : 0, 0, stage + 1);
  parts.truthTables = (0.5 - clamp(steps - 0.5, 0.5) + 1 + (hasNext ? clamp(steps - 1, 2) : 0)) / fill;
  return parts;
}

/** Later stages than this add the same to the copies as the last one summed, or next to nothing. */
const STAGES_SUMMED = 512;

export function pswCost({ stage, fill, errorBits, universeBits }: ModelPoint, schedule: PswSchedule = "tails"): Parts {
  const wordBits = wordBitsOf(universeBits);
  const first = bucketBitsOf(wordBits);
  const { fewest, most } = pswRemainder(stage, errorBits, universeBits, schedule);
  // In units of 2^i: the keys of an earlier stage, and the entries that they have become if their tails have run out.
  const spread = (earlier: number): number =>
    2 ** (fewest - pswRemainder(earlier, errorBits, universeBits, schedule).most - 1);
  const last = Math.min(stage, first + STAGES_SUMMED);
  let copies = (stage - last) * spread(stage);
  for (let earlier = first; earlier <= last; earlier++) {
    copies += (earlier === first ? 2 : 1) * Math.max(0, spread(earlier) - 2 ** (earlier - 1 - stage));
  }
  const entries = 1 + copies / fill;
  return {
    rests: entries * (most + 1),
    bucketHeaders: entries + 1 / fill,
    pointers: (2 * wordBits) / 2 ** first / fill,
    locals: registerBits(stage, fill, wordBits),
  };
}

export function chainCost({ stage, fill, errorBits, universeBits }: ModelPoint): Parts {
  const wordBits = wordBitsOf(universeBits);
  const parts = { rests: 0, bucketHeaders: 1, pointers: 0, locals: registerBits(stage, fill, wordBits) };
  // Link i - 1 is the one being filled, and older ones halve in size.
  for (let back = 1; back < Math.min(stage, 40); back++) {
    const bits = errorBits + Math.log2((Math.PI * (stage - back)) ** 2 / 6);
    const capacity = 2 ** -back / fill;
    const quotients = capacity * 2 ** (bits - Math.round(bits));
    parts.rests += (back === 1 ? 1 - capacity : capacity) * Math.round(bits);
    parts.bucketHeaders += quotients;
    // Two words for each whole bucket, and one for the directory. The roundings vanish as n grows.
    const n = 2 ** Math.min(stage, 1000) * fill;
    parts.pointers += ((2 * Math.ceil((quotients * n) / 2 ** bucketBitsOf(wordBits)) + 1) / n) * wordBits;
  }
  return parts;
}

/** Each part's mean over the doubling that ends at 2^stage, uniformly in log n. */
export function overDoubling(model: CostModel, point: Omit<ModelPoint, "fill">, samples = 64): Parts {
  const means: Parts = {};
  for (let sample = 0; sample < samples; sample++) {
    for (const [part, bits] of Object.entries(model({ ...point, fill: 2 ** (-(sample + 0.5) / samples) }))) {
      means[part] = (means[part] ?? 0) + bits / samples;
    }
  }
  return means;
}
