import fc from "fast-check";
import { expect, test } from "vitest";
import { compareBits, openGap, putBits, skipZeros } from "./bits.ts";

const WORDS = 12;
const BITS = 32 * WORDS;
const word = fc.oneof(fc.integer(), fc.constantFrom(0, -1));
const words = fc.array(word, { minLength: WORDS, maxLength: WORDS }).map((some) => Int32Array.of(...some, 0));
const place = fc.nat(BITS / 2 - 1);
const spell = (some: Int32Array): string =>
  [...some].map((each) => (each >>> 0).toString(2).padStart(32, "0")).join("");

test("openGap inserts zeros and leaves later words alone", () => {
  fc.assert(
    fc.property(words, place, fc.nat(5), fc.integer({ min: 1, max: 31 }), (some, at, more, gap) => {
      const before = spell(some);
      const end = 32 * ((at >> 5) + more + 1);
      openGap(some, at, end / 32 - 1, gap);
      expect(spell(some)).toBe(
        (before.slice(0, at) + "0".repeat(gap) + before.slice(at)).slice(0, end) + before.slice(end),
      );
    }),
  );
});

test("putBits copies exactly the bits asked for", () => {
  fc.assert(
    fc.property(words, place, place, place, (source, from, to, length) => {
      const target = new Int32Array(WORDS + 1);
      putBits(source, from, target, to, length);
      expect(spell(target)).toBe(("0".repeat(to) + spell(source).slice(from, from + length)).padEnd(BITS + 32, "0"));
    }),
  );
});

test("compareBits orders as strings do", () => {
  fc.assert(
    fc.property(words, place, place, place, (a, at, length, flip) => {
      const b = a.with(flip >> 5, a[flip >> 5] ^ (1 << flip));
      const [left, right] = [a, b].map((some) => spell(some).slice(at, at + length));
      expect(Math.sign(compareBits(a, at, b, at, length))).toBe(left === right ? 0 : left < right ? -1 : 1);
    }),
  );
});

test("skipZeros finds every zero", () => {
  fc.assert(
    fc.property(words, place, (some, at) => {
      const ends = [at, ...[...spell(some)].flatMap((bit, i) => (i >= at && bit === "0" ? [i + 1] : []))];
      expect(ends.map((_, count) => skipZeros(some, at, count))).toEqual(ends);
    }),
  );
});
