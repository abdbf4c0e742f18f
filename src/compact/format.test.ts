import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Key, Seed } from "../types.ts";
import { CompactFilter, FilterFormatError } from "./compact-filter.ts";
import { crc32 } from "./crc32.ts";

const keyOf = (i: number): Key => [i, `key ${i}`, `ключ ${i}`, Uint8Array.of(i, i >> 8, i >> 16, 0, 1)][i % 4];
const range = (from: number, to: number): Key[] => Array.from({ length: to - from }, (_, i) => keyOf(from + i));
const same = (a: Uint8Array, b: Uint8Array): boolean => Buffer.compare(a, b) === 0;

function filled(n: number, epsilon: number, seed: Seed): CompactFilter {
  const filter = new CompactFilter({ epsilon, seed });
  for (const key of range(0, n)) filter.add(key);
  return filter;
}

function resealed(bytes: Uint8Array, change: (view: DataView) => void): Uint8Array {
  const copy = Uint8Array.from(bytes);
  const view = new DataView(copy.buffer);
  change(view);
  view.setUint32(copy.length - 4, crc32(copy.subarray(0, -4)), true);
  return copy;
}

function refusal(bytes: Uint8Array): string {
  try {
    CompactFilter.fromBytes(bytes);
    return "loaded";
  } catch (error) {
    if (error instanceof FilterFormatError) return `${error.problem}: ${error.message}`;
    throw error;
  }
}

const SMALL = filled(300, 0.01, "odd").toBytes();
const FIXTURE = readFileSync(new URL("fixtures/version-1.bin", import.meta.url));

test("the checksum is zlib's", () => {
  const zipped = gzipSync(SMALL);
  expect(crc32(SMALL)).toBe(zipped.readUInt32LE(zipped.length - 8));
});

test.each([
  [0, 0.5],
  [7000, 1e-12],
  [60_000, 0.1],
])("a filter saved at %d keys and ε = %d grows on as if it never had been", (n, epsilon) => {
  const original = filled(n, epsilon, 1);
  const bytes = original.toBytes();
  const loaded = CompactFilter.fromBytes(bytes);
  bytes.fill(0);
  expect([loaded.size, loaded.epsilon, loaded.stats().maxLoad]).toEqual([
    original.size,
    epsilon,
    original.stats().maxLoad,
  ]);
  expect(range(0, 2 * n + 6000).filter((key) => loaded.add(key) !== original.add(key))).toEqual([]);
  expect(same(loaded.toBytes(), original.toBytes())).toBe(true);
});

test.each([0, -0, 1, "1", "", 0.1, -1e300, 2 ** 53, "\ud800", "seed\0", "🌱é"])(
  "the seed %o comes back exactly",
  (seed) => {
    const loaded = CompactFilter.fromBytes(filled(20, 1e-6, seed).toBytes());
    expect(loaded.seed).toBe(seed);
    expect(range(0, 20).every((key) => loaded.has(key))).toBe(true);
  },
);

test("bytes may come as an ArrayBuffer or at an odd offset, and as nothing else", () => {
  const shifted = Uint8Array.of(7, ...SMALL, 7).subarray(1, -1);
  for (const bytes of [shifted, SMALL.slice().buffer])
    expect(same(CompactFilter.fromBytes(bytes).toBytes(), SMALL)).toBe(true);
  expect(() => CompactFilter.fromBytes("SUCF" as never)).toThrow(/takes a Uint8Array or an ArrayBuffer; got "SUCF"/);
});

test("version 1 is still read and written", () => {
  const loaded = CompactFilter.fromBytes(FIXTURE);
  expect([loaded.epsilon, loaded.seed]).toEqual([0.5, "version 1"]);
  expect(range(0, 100_000).every((key) => loaded.has(key))).toBe(true);
  expect(same(filled(100_000, 0.5, "version 1").toBytes(), FIXTURE)).toBe(true);
});

test("every truncation is called one", () => {
  const others = Array.from(SMALL, (_, length) => refusal(SMALL.subarray(0, length)));
  expect(others.filter((text) => !text.startsWith("truncated"))).toEqual([]);
});

test("a flipped bit in any byte is refused", () => {
  expect(Array.from(SMALL, (byte, at) => refusal(SMALL.with(at, byte ^ (1 << (at % 8)))))).not.toContain("loaded");
});

test.each<[RegExp, (view: DataView) => void]>([
  [/^foreign.*not a saved CompactFilter/, (view) => view.setUint8(0, 0)],
  [/^version.*version 2.*a newer/, (view) => view.setUint32(4, 2, true)],
  [/^damaged.*epsilon is NaN/, (view) => view.setFloat64(8, Number.NaN, true)],
  [/^damaged.*4294967295 buckets/, (view) => view.setUint32(16, -1, true)],
  [/^damaged.*a bucket held/, (view) => view.setUint32(20, 1000, true)],
  [/^truncated/, (view) => view.setUint32(24, -1, true)],
  [/^damaged.*its seed/, (view) => view.setUint32(28, 0, true)],
  [/^truncated/, (view) => view.setUint32(32, -1, true)],
  [/^damaged.*holds 2147483648 at most/, (view) => view.setUint32(36, -1, true)],
  [/^damaged.*lane 0 holds more/, (view) => view.setUint32(36, 1, true)],
  [
    /^damaged.*bucket/,
    (view) => {
      view.setUint32(16, 4_000_001, true);
      view.setUint32(36, 1_280_000_000, true);
    },
  ],
])("a false header with a true checksum gets %s", (message, change) => {
  expect(refusal(resealed(SMALL, change))).toMatch(message);
});

test("bytes after the end are refused", () => {
  expect(refusal(Uint8Array.of(...SMALL, 0))).toMatch(/^damaged.*its header says/);
});

test("mutated bytes with a true checksum are refused, or give a filter that works", () => {
  const bases = [SMALL, filled(5200, 0.5, 2).toBytes(), filled(600, 1e-12, 3).toBytes()];
  const flips = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(7)), { minLength: 1, maxLength: 2 });
  const keys = range(10_000, 17_000);
  const outcomes = { loaded: 0, refused: 0 };
  fc.assert(
    fc.property(fc.constantFrom(...bases), flips, (base, changes) => {
      const bytes = resealed(base, (view) => {
        for (const [at, bit] of changes) view.setUint8(at % base.length, base[at % base.length] ^ (1 << bit));
      });
      if (refusal(bytes) !== "loaded") return void outcomes.refused++;
      const filter = CompactFilter.fromBytes(bytes);
      expect(same(filter.toBytes(), bytes)).toBe(true);
      // Growing is slow beside loading, so a sample grows.
      if (outcomes.loaded++ % 4 > 0) return;
      for (const key of keys) filter.add(key);
      const again = CompactFilter.fromBytes(filter.toBytes());
      expect(keys.every((key) => again.has(key))).toBe(true);
      expect(again.exactRate()).toBeLessThan(again.epsilon);
    }),
    { numRuns: 600 },
  );
  expect(Math.min(outcomes.loaded, outcomes.refused)).toBeGreaterThan(100);
});
