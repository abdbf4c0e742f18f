/**
 * Prefix matching (the paper's section 4) over buckets that split one at a time, by linear hashing.
 *
 *   hash:  | address: `level` bits, the lane's two first | cell | slot | not stored |
 *
 * Buckets are nodes of the binary tree of addresses, numbered from the root as in a heap. With N buckets they are
 * nodes N to 2N − 1, and the next split turns node N into nodes 2N and 2N + 1, moving one bit of each string into the
 * address. A left child keeps its parent's block, so the blocks are numbered 0 to N − 1.
 *
 * An insertion changes one bucket and splits at most one other.
 */
import { BlockStore, MAX_BLOCK_WORDS } from "./block-store.ts";
import * as bucket from "./bucket.ts";
import { LANE_BITS, LANES, type Schedule } from "./schedule.ts";
import { FOUND } from "./section.ts";

/** The pages' 16 GiB hold this many keys at the smallest ε. */
export const MAX_KEYS = 2 ** 31;
/** Larger buckets spread their fixed cost over more keys, and take longer to search and shift. */
export const KEYS_PER_BUCKET = 512;

/** Room to build two buckets. One copy serves every table. */
export const scratch = new Int32Array(2 * MAX_BLOCK_WORDS + 2);

export function levelOf(node: number): number {
  return 31 - Math.clz32(node);
}

export function laneOf(node: number): number {
  return (node >>> (levelOf(node) - LANE_BITS)) & (LANES - 1);
}

export function blockOf(node: number): number {
  return node >>> (32 - Math.clz32(node & -node));
}

/** The node that has this block when there are `buckets` in all. */
export function nodeIn(block: number, buckets: number): number {
  let node = 2 * block + 1;
  while (node < buckets) node *= 2;
  return node;
}

export function wordsFor(bits: number): number {
  return (bits + 31) >>> 5;
}

export class PrefixTable {
  size = 0;
  /** The most strings in any bucket that has been split. Buckets lose strings in no other way. */
  maxLoad = 0;
  readonly store = new BlockStore();
  /** By lane: the generation that it is filling, and how many more keys that may take. */
  private readonly generations: number[] = [];
  private readonly room: number[] = [];

  /** The caller appends the buckets to `store`, `LANES` of them or more. */
  constructor(
    readonly schedule: Schedule,
    readonly laneSizes: number[],
    private readonly keysPerBucket = KEYS_PER_BUCKET,
    private readonly capacity = MAX_KEYS,
  ) {
    for (let lane = 0; lane < LANES; lane++) {
      let generation = 0;
      let room = schedule.quota(schedule.length(lane, 0)) - laneSizes[lane];
      while (room <= 0) room += schedule.quota(schedule.length(lane, ++generation));
      this.generations.push(generation);
      this.room.push(room);
      this.size += laneSizes[lane];
    }
  }

  static empty(schedule: Schedule, keysPerBucket?: number, capacity?: number): PrefixTable {
    const table = new PrefixTable(schedule, new Array<number>(LANES).fill(0), keysPerBucket, capacity);
    for (let lane = 0; lane < LANES; lane++) table.store.append(1);
    return table;
  }

  /** What a string of generation 0 has left after this node's address. */
  firstBits(node: number): number {
    return this.schedule.shortest + laneOf(node) - levelOf(node);
  }

  /** Whether a stored string is a prefix of `hash`, which is three words and a spare one. */
  has(hash: Int32Array): boolean {
    const store = this.store;
    const node = this.nodeOf(hash);
    const address = store.address(blockOf(node));
    const start = store.offset(address) << 5;
    return bucket.search(store.page(address), start, this.firstBits(node), hash, levelOf(node)) === FOUND;
  }

  /** Stores as much of `hash` as the schedule asks, unless `has(hash)`. */
  add(hash: Int32Array): boolean {
    const store = this.store;
    const node = this.nodeOf(hash);
    const level = levelOf(node);
    const firstBits = this.firstBits(node);
    let address = store.address(blockOf(node));
    let page = store.page(address);
    let start = store.offset(address) << 5;
    const place = bucket.search(page, start, firstBits, hash, level);
    if (place === FOUND) return false;

    if (this.size >= this.capacity) throw new RangeError(`the filter is full: it holds ${this.capacity} keys`);
    const lane = laneOf(node);
    const generation = this.generations[lane];
    const size = bucket.bucketSize(page, start, firstBits);
    const newSize = size + bucket.growth(page, start, firstBits, generation);
    if (newSize > 32 * MAX_BLOCK_WORDS) {
      throw new RangeError("a bucket is full: thousands of keys share a hash prefix, as if chosen against the seed");
    }
    if (wordsFor(newSize) > wordsFor(size)) {
      address = store.grow(blockOf(node), wordsFor(newSize));
      page = store.page(address);
      start = store.offset(address) << 5;
    }
    bucket.insert(page, start, size, firstBits, generation, place, hash, level, scratch);

    this.laneSizes[lane]++;
    if (--this.room[lane] === 0) {
      this.room[lane] = this.schedule.quota(this.schedule.length(lane, ++this.generations[lane]));
    }
    if (++this.size > store.count * this.keysPerBucket) this.split();
    return true;
  }

  /** Calls `visit` for each section of a bucket. A string of `bits` bits there covers 2^−(level + bits) of all hashes. */
  forEachSection(node: number, visit: (count: number, bits: number, generation: number) => void): void {
    const address = this.store.address(blockOf(node));
    const page = this.store.page(address);
    const start = this.store.offset(address) << 5;
    for (let at = start, end = bucket.sectionsStart(page, start); at < end; at += bucket.DESCRIPTOR_BITS) {
      const descriptor = bucket.descriptorAt(page, at);
      visit(
        bucket.countOf(descriptor),
        bucket.bitsOf(descriptor, this.firstBits(node)),
        bucket.generationOf(descriptor),
      );
    }
  }

  /** A view of a bucket's words, valid until the next `add`. */
  wordsOf(node: number): Int32Array {
    const address = this.store.address(blockOf(node));
    const page = this.store.page(address);
    const offset = this.store.offset(address);
    return page.subarray(offset, offset + wordsFor(bucket.bucketSize(page, offset << 5, this.firstBits(node))));
  }

  private nodeOf(hash: Int32Array): number {
    const buckets = this.store.count;
    // Go one level too deep, and step back up if that node does not exist yet. A branch here would be a coin toss.
    const deep = ((hash[0] >>> 2) | (1 << 30)) >>> (29 - levelOf(buckets));
    return deep >>> ((2 * buckets - 1 - deep) >>> 31);
  }

  private split(): void {
    const store = this.store;
    const node = store.count;
    const firstBits = this.firstBits(node);
    const address = store.address(blockOf(node));
    const page = store.page(address);
    const start = store.offset(address) << 5;
    this.maxLoad = Math.max(this.maxLoad, bucket.load(page, start));
    scratch.fill(0, 0, 2 * wordsFor(bucket.bucketSize(page, start, firstBits)) + 2);
    const left = wordsFor(bucket.copySide(page, start, firstBits, 0, scratch, 0));
    const right = wordsFor(bucket.copySide(page, start, firstBits, 1, scratch, left << 5));
    store.divide(blockOf(node), left, right);
    this.fill(blockOf(node), 0, left);
    this.fill(node, left, right);
  }

  /** Copies a bucket from `scratch` into its block. */
  fill(block: number, from: number, words: number): void {
    const address = this.store.address(block);
    const page = this.store.page(address);
    const offset = this.store.offset(address);
    for (let i = 0; i < words; i++) page[offset + i] = scratch[from + i];
  }
}
