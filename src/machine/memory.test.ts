import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BitString } from "./bit-string.ts";
import { Meter, PART } from "./meter.ts";
import { createMemory, MEMORY_MODELS } from "./models.ts";

function setUp(model, wordBits = 64, pointers = 8) {
  const meter = new Meter(wordBits, []);
  const memory = createMemory(meter, model);
  const owner = memory.table("owner", pointers * wordBits, PART.locals);
  owner.grow(pointers * wordBits);
  const start = meter.stats(0).bits.total;
  return { meter, memory, owner, used: () => meter.stats(0).bits.total - start };
}

describe.each(MEMORY_MODELS)("%s", (model) => {
  test.each(["shortArray", "longArray"])("a %s keeps its contents while its neighbours grow and shrink", (kind) => {
    const change = fc.tuple(fc.nat(7), fc.integer({ min: -500, max: 700 }), fc.bigInt(0n, 2n ** 700n));
    fc.assert(
      fc.property(
        fc.constantFrom(32, 64, 96),
        fc.array(change, { maxLength: 50, size: "max" }),
        (wordBits, changes) => {
          const { meter, memory, owner, used } = setUp(model, wordBits);
          const array = kind === "longArray" ? memory.longArray("a", 35_000) : memory.shortArray("a");
          const oracle = Array(8).fill("");
          for (const index of oracle.keys()) array.create(owner, index * wordBits);
          for (const [index, bits, contents] of changes) {
            array.open(owner, index * wordBits);
            const { length } = oracle[index];
            array.grow(Math.max(bits, -length), PART.rests);
            const added = contents.toString(2).padEnd(700, "10").slice(0, Math.max(0, bits));
            array.store(length, BitString.parse(added));
            oracle[index] = (oracle[index] + added).slice(0, array.length);
          }
          expect(meter.stats(0).bits.parts.rests ?? 0).toBe(oracle.join("").length);
          for (const [index, contents] of oracle.entries()) {
            array.open(owner, index * wordBits);
            const register = new BitString(array.length);
            array.load(0, array.length, register);
            expect(register.toString()).toBe(contents);
            for (let at = 0; at + 7 <= contents.length; at += 61) {
              expect(array.get(at, 7)).toBe(Number.parseInt(contents.slice(at, at + 7), 2));
              array.set(at, 7, at);
              expect(array.get(at, 7)).toBe(at & 127);
            }
            array.grow(-array.length, PART.rests);
            array.destroy();
          }
          expect(used()).toBe(0);
        },
      ),
      { numRuns: 30 },
    );
  });

  test("an array that still holds bits cannot be destroyed", () => {
    const { memory, owner } = setUp(model);
    const array = memory.shortArray("a");
    array.create(owner, 0);
    array.grow(3, PART.rests);
    expect(() => array.destroy()).toThrow("still holds 3 bits");
  });
});

test("a probe is one word, and a field that straddles two costs two", () => {
  for (const wordBits of [32, 64, 96, 256]) {
    const { meter, memory, owner } = setUp("extendable-arrays", wordBits);
    const array = memory.shortArray("a");
    array.create(owner, 0);
    array.grow(4 * wordBits, PART.rests);
    const cost = (access) => {
      meter.begin();
      access();
      return meter.probes;
    };
    expect(cost(() => array.get(wordBits - 8, 8))).toBe(1);
    expect(cost(() => array.set(wordBits - 7, 8, 1))).toBe(2);
    expect(cost(() => array.count(0, 1, 3 * wordBits, 1))).toBe(3);
    expect(cost(() => array.shift(0, wordBits, 1))).toBe(3);
    expect(cost(() => meter.observe(() => array.get(0, 8)))).toBe(0);
  }
});

test("an extendable array costs w + nr", () => {
  const { memory, owner, used } = setUp("extendable-arrays");
  const [bits, words] = [memory.shortArray("a"), memory.longArray("b", 0)];
  bits.create(owner, 0);
  bits.grow(70, PART.rests);
  expect(used()).toBe(64 + 70);
  words.create(owner, 64);
  words.grow(70, PART.rests);
  expect(used()).toBe(64 + 70 + 64 + 128);
});

test("allocate-free takes √(s/w) pointers and blocks of √(sw) bits", () => {
  const { memory, owner, used } = setUp("allocate-free");
  const array = memory.longArray("a", 6400);
  array.create(owner, 0);
  expect(used()).toBe(64 + 10 * 64);
  array.grow(641, PART.rests);
  expect(used()).toBe(64 + 10 * 64 + 2 * (64 + 640));
});

test("the peak includes both copies of a block that is being moved", () => {
  const { meter, memory, owner } = setUp("allocate-free");
  const array = memory.shortArray("a");
  array.create(owner, 0);
  array.grow(640, PART.rests);
  array.grow(1, PART.rests);
  const { total, peak } = meter.stats(0).bits;
  expect(peak - total).toBe(64 + 640);
});

test("the heap stays dense when all its arrays grow in step, and gives pages back", () => {
  const count = 4000;
  const { memory, owner, used } = setUp("extendable-arrays", 64, count);
  const array = memory.shortArray("a");
  const growAll = (bits) => {
    for (let index = 0; index < count; index++) {
      array.open(owner, index * 64);
      array.grow(bits, PART.rests);
    }
  };
  for (let index = 0; index < count; index++) array.create(owner, index * 64);
  for (let round = 0; round < 20; round++) growAll(150);
  const full = memory.heap.byteLength;
  expect(full * 8).toBeGreaterThan(used());
  expect(full * 8).toBeLessThan(1.25 * used());
  growAll(-3000);
  expect(memory.heap.byteLength).toBeLessThan(full / 8);
});
