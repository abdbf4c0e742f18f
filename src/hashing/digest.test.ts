import fc from "fast-check";
import { expect, test } from "vitest";
import { digest, digestInteger } from "./digest.ts";
import { randomCells } from "./seed.ts";

const SECRET = randomCells(1, "digest test", 4);

function hashOf(key: string | Uint8Array | number, secret = SECRET): number[] {
  const out = new Int32Array(3);
  if (typeof key === "number") digestInteger(key >>> 0, Math.floor(key / 2 ** 32), secret, out);
  else digest(key, secret, out);
  return [...out];
}

/** The header's description, followed literally. */
function slowHash(units: number[], unitBits: number, kind: number): number[] {
  const each = 32 / unitBits;
  const whole = units.length - (units.length % each);
  const pack = (some: number[]): number => some.reduce((block, unit) => (block << unitBits) | unit, 0);
  const blocks = Array.from({ length: whole / each }, (_, i) => pack(units.slice(i * each, (i + 1) * each).reverse()));
  const turn = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));
  const v = SECRET.slice();
  for (const block of [...blocks, pack(units.slice(whole)), units.length, kind, 0, 0, 0]) {
    v[3] ^= block;
    for (const [to, from, bits, spin] of [
      [0, 1, 5, 16],
      [2, 3, 8, 0],
      [0, 3, 7, 0],
      [2, 1, 13, 16],
    ]) {
      v[to] += v[from];
      v[from] = turn(v[from], bits) ^ v[to];
      v[to] = turn(v[to], spin);
    }
    v[0] ^= block;
  }
  return [v[1] ^ v[3], v[0] ^ v[3], v[2] ^ v[3]];
}

test("every fast path agrees with the description", () => {
  const unit = fc.oneof({ arbitrary: fc.nat(0xff), weight: 12 }, { arbitrary: fc.nat(0xffff), weight: 1 });
  fc.assert(
    fc.property(fc.array(unit, { maxLength: 24 }), (units) => {
      const wide = units.some((each) => each > 0xff);
      expect(hashOf(String.fromCharCode(...units))).toEqual(slowHash(units, wide ? 16 : 8, wide ? 2 : 1));
      expect(hashOf(Uint8Array.from(units))).toEqual(slowHash([...Uint8Array.from(units)], 8, 3));
    }),
    { numRuns: 500 },
  );
});

test("keys that look alike are distinct", () => {
  const zeros = Array.from({ length: 10 }, (_, length) => ["\0".repeat(length), new Uint8Array(length)]).flat();
  const text = ["5", "5\0", "\x005", "\u0135", "\u3500", "\ud800", "\udc00", "\ufffd", "abcd", "\u6261\u6463"];
  const keys = [...zeros, ...text, Uint8Array.of(0x35), Uint8Array.of(97, 98, 99, 100), 0, 5, 0x35, 2 ** 32];
  expect(new Set(keys.map((key) => String(hashOf(key)))).size).toBe(keys.length);
});

test("no difference of up to three bits cancels, even with a secret of zeros", () => {
  // Murmur-style mixes lose differences like these under every seed.
  for (const secret of [SECRET, new Int32Array(4)]) {
    const seen = new Set<string>();
    let tried = 0;
    for (let i = 0; i < 96; i++) {
      for (let j = 0; j <= i; j++) {
        for (let k = j === i ? j : 0; k <= j; k++) {
          const key = new Uint8Array(12);
          for (const bit of [i, j, k]) key[bit >> 3] |= 1 << (bit & 7);
          seen.add(String(hashOf(key, secret)));
          tried++;
        }
      }
    }
    expect(seen.size).toBe(tried);
  }
});

test.each<[string, number, (base: number, flip: number) => string | number]>([
  ["integers", 53, (base, flip) => (flip < 0 ? base : Number(BigInt(base) ^ (1n << BigInt(flip))))],
  ["the last code unit", 16, (base, flip) => `key ${base}${String.fromCharCode(flip < 0 ? 0 : 1 << flip)}`],
])("each bit of %s flips each output bit half the time", (_, inputBits, keyOf) => {
  const samples = 1000;
  for (let flip = 0; flip < inputBits; flip++) {
    const flips = new Array<number>(96).fill(0);
    for (let sample = 0; sample < samples; sample++) {
      // Bases far apart, so that no pair is met twice.
      const [a, b] = [-1, flip].map((bit) => hashOf(keyOf(sample * 1_000_003, bit)));
      for (let bit = 0; bit < 96; bit++) flips[bit] += ((a[bit >> 5] ^ b[bit >> 5]) >>> bit) & 1;
    }
    const sigma = Math.sqrt(samples) / 2;
    expect(Math.max(...flips.map((count) => Math.abs(count - samples / 2)))).toBeLessThan(5.5 * sigma);
  }
});

test("every cell of the secret matters", () => {
  const secrets = [SECRET, ...[0, 1, 2, 3].map((cell) => SECRET.with(cell, SECRET[cell] ^ 1))];
  for (const key of ["", "\u0100", new Uint8Array(0), 0]) {
    expect(new Set(secrets.map((secret) => String(hashOf(key, secret)))).size).toBe(5);
  }
});
