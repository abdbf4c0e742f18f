/**
 * The stored strings that share one address, less that address: one section for each generation that has any.
 *
 *   bucket:      | descriptor | … | descriptor | oldest section | … | newest section | zeros to the end of the word |
 *   descriptor:  | another follows: 1 | generation: 3 | count: 12 |
 *
 * Strings of one length lie together, so none needs a mark of its length. Each generation is a sixteenth of the
 * next, so a bucket has two or three sections however many generations there have been. An empty bucket has one
 * descriptor, of count 0.
 *
 * Throughout, `start` is the bucket's first bit, and `firstBits` is what a string of generation 0 has left after the
 * address. That turns negative as the table grows. A string with nothing left matches the whole bucket.
 */
import { copyBits, orWord, setBit } from "./bits.ts";
import { STRIDE } from "./schedule.ts";
import * as section from "./section.ts";

export const DESCRIPTOR_BITS = 16;
export const MAX_COUNT = 0xfff;
export const GENERATIONS = 8;
const MORE = 0x8000;

export function descriptorAt(words: Int32Array, at: number): number {
  return (words[at >>> 5] << at) >>> 16;
}

export function countOf(descriptor: number): number {
  return descriptor & MAX_COUNT;
}

export function generationOf(descriptor: number): number {
  return (descriptor >>> 12) & (GENERATIONS - 1);
}

export function hasNext(descriptor: number): boolean {
  return descriptor >= MORE;
}

export function bitsOf(descriptor: number, firstBits: number): number {
  return Math.max(0, firstBits + STRIDE * generationOf(descriptor));
}

function sizeOf(descriptor: number, firstBits: number): number {
  return section.sectionSize(countOf(descriptor), bitsOf(descriptor, firstBits));
}

/** Where the descriptors end and the sections begin. */
export function sectionsStart(words: Int32Array, start: number): number {
  let at = start;
  while (hasNext(descriptorAt(words, at))) at += DESCRIPTOR_BITS;
  return at + DESCRIPTOR_BITS;
}

/** The bucket's size in bits. */
export function bucketSize(words: Int32Array, start: number, firstBits: number): number {
  for (let at = start, size = 0; ; at += DESCRIPTOR_BITS) {
    const descriptor = descriptorAt(words, at);
    size += DESCRIPTOR_BITS + sizeOf(descriptor, firstBits);
    if (!hasNext(descriptor)) return size;
  }
}

/** The number of strings in the bucket. */
export function load(words: Int32Array, start: number): number {
  let strings = 0;
  for (let at = sectionsStart(words, start); at > start; at -= DESCRIPTOR_BITS) {
    strings += countOf(descriptorAt(words, at - DESCRIPTOR_BITS));
  }
  return strings;
}

/** Returns `FOUND` if a stored string is a prefix of `hash` from bit `from` on, or else its place among the newest. */
export function search(words: Int32Array, start: number, firstBits: number, hash: Int32Array, from: number): number {
  let body = sectionsStart(words, start);
  for (let at = start; ; at += DESCRIPTOR_BITS) {
    const descriptor = descriptorAt(words, at);
    const count = countOf(descriptor);
    const bits = bitsOf(descriptor, firstBits);
    const place = section.search(words, body, count, bits, hash, from);
    if (place === section.FOUND || !hasNext(descriptor)) return place;
    body += section.sectionSize(count, bits);
  }
}

/** The bits that one more string of the newest generation takes, or `Infinity` if its section is full. */
export function growth(words: Int32Array, start: number, firstBits: number, generation: number): number {
  const newest = descriptorAt(words, sectionsStart(words, start) - DESCRIPTOR_BITS);
  const count = countOf(newest);
  const bits = bitsOf(generation << 12, firstBits);
  if (count > 0 && generationOf(newest) !== generation) return DESCRIPTOR_BITS + section.sectionSize(1, bits);
  return count === MAX_COUNT ? Infinity : bits - section.cellBitsFor(count + 1) + 1;
}

/** Adds a string at the `place` that `search` gave. The bucket has `size` bits, and zeros after them to grow into. */
export function insert(
  words: Int32Array,
  start: number,
  size: number,
  firstBits: number,
  generation: number,
  place: number,
  hash: Int32Array,
  from: number,
  scratch: Int32Array,
): void {
  let at = sectionsStart(words, start) - DESCRIPTOR_BITS;
  const newest = descriptorAt(words, at);
  let count = countOf(newest);
  let body = start + size - sizeOf(newest, firstBits);
  if (count > 0 && generationOf(newest) !== generation) {
    setBit(words, at);
    at += DESCRIPTOR_BITS;
    copyBits(words, at, words, at + DESCRIPTOR_BITS, start + size - at);
    body = start + size + DESCRIPTOR_BITS;
    count = 0;
  }
  const descriptor = (generation << 12) | (count + 1);
  words[at >>> 5] ^= ((descriptorAt(words, at) ^ descriptor) << 16) >>> at;
  section.insert(words, body, count, bitsOf(descriptor, firstBits), count === 0 ? 0 : place, hash, from, scratch);
}

/** Writes the bucket of the strings whose next bit is `side` in zeroed memory, and returns its size in bits. */
export function copySide(
  words: Int32Array,
  start: number,
  firstBits: number,
  side: number,
  target: Int32Array,
  to: number,
): number {
  const sections = sectionsStart(words, start);
  let end = to;
  // The first pass writes the descriptors, whose number decides where the second puts the sections.
  for (let pass = 0; pass < 2; pass++) {
    for (let at = start, body = sections; at < sections; at += DESCRIPTOR_BITS) {
      const descriptor = descriptorAt(words, at);
      const count = countOf(descriptor);
      const bits = bitsOf(descriptor, firstBits);
      const kept = section.countSide(words, body, count, bits, side);
      const child = (generationOf(descriptor) << 12) | kept;
      if (kept > 0 && pass === 0) {
        if (end > to) setBit(target, end - DESCRIPTOR_BITS);
        orWord(target, end, child << 16);
        end += DESCRIPTOR_BITS;
      } else if (kept > 0) {
        section.copySide(words, body, count, bits, side, target, end);
        end += sizeOf(child, firstBits - 1);
      }
      body += section.sectionSize(count, bits);
    }
  }
  return bucketSize(target, to, firstBits - 1);
}
