/**
 * Loads the buckets of a saved filter. A checksum only catches accidents, so this checks whatever searching and
 * growing rely on, and that the strings are those the schedule allows: a filter that loads keeps its rate.
 */
import { MAX_BLOCK_WORDS } from "./block-store.ts";
import * as bucket from "./bucket.ts";
import { damaged } from "./format-error.ts";
import { laneOf, levelOf, nodeIn, type PrefixTable, scratch, wordsFor } from "./prefix-table.ts";
import { LANES } from "./schedule.ts";
import { isSection, sectionSize } from "./section.ts";

const DESCRIPTOR_WORDS = (bucket.GENERATIONS * bucket.DESCRIPTOR_BITS) / 32;

export function readBuckets(body: DataView, buckets: number, table: PrefixTable): void {
  // Keys found, by generation and lane. A string shorter than the address is counted in parts, one in each bucket.
  const found = new Float64Array(bucket.GENERATIONS * LANES);
  let at = 0;
  const load = (words: number): void => {
    for (let i = 0; i < words; i++) scratch[i] = at + 4 * i < body.byteLength ? body.getInt32(at + 4 * i, true) : 0;
  };
  for (let block = 0; block < buckets; block++) {
    const node = nodeIn(block, buckets);
    const firstBits = table.firstBits(node);
    load(DESCRIPTOR_WORDS);
    if (!descriptorsAreSound(firstBits)) throw damaged(`bucket ${block} has impossible descriptors`);
    const words = wordsFor(bucket.bucketSize(scratch, 0, firstBits));
    if (words > MAX_BLOCK_WORDS || at + 4 * words > body.byteLength) throw damaged(`bucket ${block} is too long`);
    load(words);
    if (!sectionsAreSound(firstBits)) throw damaged(`bucket ${block} is not a sorted set`);
    table.store.append(words);
    table.fill(block, 0, words);
    table.forEachSection(node, (count, bits, generation) => {
      const spread = levelOf(node) + bits - table.schedule.length(laneOf(node), generation);
      found[generation * LANES + laneOf(node)] += count / (1 << spread);
    });
    at += 4 * words;
  }
  if (at !== body.byteLength) throw damaged(`${body.byteLength - at} bytes follow its last bucket`);
  checkQuotas(found, levelOf(2 * buckets - 1), table);
}

function descriptorsAreSound(firstBits: number): boolean {
  for (let at = 0, previous = -1; ; at += bucket.DESCRIPTOR_BITS) {
    const descriptor = bucket.descriptorAt(scratch, at);
    const count = bucket.countOf(descriptor);
    if (count === 0) return at === 0 && descriptor === 0;
    if (bucket.generationOf(descriptor) <= previous || count > 2 ** bucket.bitsOf(descriptor, firstBits)) return false;
    if (!bucket.hasNext(descriptor)) return true;
    previous = bucket.generationOf(descriptor);
  }
}

function sectionsAreSound(firstBits: number): boolean {
  const sections = bucket.sectionsStart(scratch, 0);
  let body = sections;
  for (let at = 0; at < sections; at += bucket.DESCRIPTOR_BITS) {
    const descriptor = bucket.descriptorAt(scratch, at);
    const count = bucket.countOf(descriptor);
    const bits = bucket.bitsOf(descriptor, firstBits);
    if (!isSection(scratch, body, count, bits)) return false;
    body += sectionSize(count, bits);
  }
  return body % 32 === 0 || scratch[body >>> 5] << body === 0;
}

function checkQuotas(found: Float64Array, deepestLevel: number, { schedule, laneSizes }: PrefixTable): void {
  for (let lane = 0; lane < LANES; lane++) {
    for (let generation = 0, left = laneSizes[lane]; generation < bucket.GENERATIONS; generation++) {
      const length = schedule.length(lane, generation);
      const expected = Math.min(left, schedule.quota(length));
      const keys = found[generation * LANES + lane];
      // A string that was shorter than the address when it came went into one bucket only, and counts for less.
      if (keys > expected || (keys < expected && length >= deepestLevel)) {
        throw damaged(`it holds ${keys} strings of length ${length}, and its header implies ${expected}`);
      }
      left -= expected;
    }
  }
}
