import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BitString } from "./bit-string.ts";
import { double, popcount, select, undouble } from "./cell.ts";
import { copyBits, fillBits, getField, setField, shiftBits } from "./fields.ts";
import { countItems, leadingOnes, replaceItems, selectBit, selectItem, selectItemFromEnd } from "./packed.ts";
import { appendCodeword, readCodeword } from "./prefix-free-code.ts";

const bits = (minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom("0", "1"), minLength, maxLength, size: "max" });
const text = (value, width) => (value >>> 0).toString(2).padStart(width, "0");
const positions = (items, value) => [...items].flatMap((item, index) => (item === value ? [index] : []));
const splice = (string, at, part) => string.slice(0, at) + part + string.slice(at + part.length);
const many = { numRuns: 500 };

describe("one cell", () => {
  test("Popcount and Select agree with a scan", () => {
    fc.assert(
      fc.property(fc.integer(), (cell) => {
        const ones = positions(text(cell, 32), "1");
        expect(popcount(cell)).toBe(ones.length);
        expect(ones.map((_, rank) => select(cell, rank))).toEqual(ones);
      }),
      many,
    );
  });

  test("Double interleaves zeros and rDouble keeps the even bits", () => {
    fc.assert(
      fc.property(fc.integer(), (cell) => {
        expect(text(double(cell & 0xffff), 32)).toBe(text(cell & 0xffff, 16).replace(/./g, "0$&"));
        expect(text(undouble(cell), 16)).toBe(text(cell, 32).replace(/.(.)/g, "$1"));
      }),
    );
  });
});

describe("fields", () => {
  test("a write changes its own range and nothing else", () => {
    fc.assert(
      fc.property(
        bits(256, 256),
        fc.nat(80),
        fc.nat(80),
        fc.nat(80),
        fc.integer(),
        (before, at, length, distance, value) => {
          const after = (change) => {
            const string = BitString.parse(before);
            change(string.cells);
            return string.toString();
          };
          const width = 1 + (length % 32);
          const range = before.slice(at, at + length);
          expect(text(getField(BitString.parse(before).cells, at, width), width)).toBe(before.slice(at, at + width));
          expect(after((cells) => setField(cells, at, width, value))).toBe(
            splice(before, at, text(value, 32).slice(-width)),
          );
          expect(after((cells) => fillBits(cells, at, length, 1))).toBe(splice(before, at, "1".repeat(length)));
          expect(after((cells) => shiftBits(cells, at, length, distance))).toBe(splice(before, at + distance, range));
          expect(after((cells) => copyBits(cells.slice(), at, cells, distance, length))).toBe(
            splice(before, distance, range),
          );
        },
      ),
      many,
    );
  });

  test("Select and a run of ones work across cells, at any offset", () => {
    fc.assert(
      fc.property(bits(0, 200), fc.nat(40), (body, at) => {
        const { cells } = BitString.parse(`${"1".repeat(at)}${body}0`);
        for (const bit of [0, 1]) {
          const found = positions(body, String(bit));
          expect(found.map((_, rank) => selectBit(cells, at, bit, rank))).toEqual(found);
          const even = found.filter((offset) => offset % 2 === 0);
          expect(even.map((_, rank) => selectBit(cells, at, bit, rank, 2))).toEqual(even);
        }
        expect(leadingOnes(cells, 0)).toBe(at + `${body}0`.indexOf("0"));
      }),
    );
  });
});

test("popcount, select, rselect and set agree with an array", () => {
  const arrays = fc.integer({ min: 1, max: 16 }).chain((width) => {
    const item = fc.oneof(fc.nat(2 ** width - 1), fc.constantFrom(0, 1, 2 ** width - 1));
    return fc.tuple(fc.constant(width), fc.array(item, { maxLength: 70, size: "max" }), item, item);
  });
  fc.assert(
    fc.property(arrays, bits(0, 40), bits(0, 40), ([width, items, value, replacement], head, tail) => {
      const pack = (list) => head + list.map((item) => text(item, width)).join("") + tail;
      const string = BitString.parse(pack(items));
      const array = [string.cells, head.length, width, items.length, value];
      const found = positions(items, value);
      const ranks = Array.from({ length: found.length + 1 }, (_, rank) => rank);
      expect(countItems(...array)).toBe(found.length);
      expect(ranks.map((rank) => selectItem(...array, rank))).toEqual([...found, -1]);
      expect(ranks.map((rank) => selectItemFromEnd(...array, rank))).toEqual([...found.toReversed(), -1]);
      replaceItems(...array, replacement);
      expect(string.toString()).toBe(pack(items.map((item) => (item === value ? replacement : item))));
    }),
    many,
  );
});

describe("bit strings", () => {
  test("Extend gives the shortest prefix that does not prefix the other string", () => {
    fc.assert(
      fc.property(bits(0, 70), bits(0, 9), bits(0, 9), (shared, left, right) => {
        const [x, y] = [shared + left, shared + right];
        let length = 0;
        while (length < x.length && y.startsWith(x.slice(0, length))) length++;
        expect(BitString.parse(x).extend(BitString.parse(y))).toBe(length);
        expect(BitString.parse(x).startsWith(BitString.parse(y))).toBe(x.startsWith(y));
        expect(BitString.parse(x).toBigInt()).toBe(BigInt(`0b0${x}`));
      }),
    );
  });

  test("the prefix-free code has a fixed length and decodes", () => {
    fc.assert(
      fc.property(bits(0, 70), fc.nat(70), (string, spare) => {
        const maxLength = string.length + spare;
        const [codeword, decoded] = [new BitString(200), new BitString(200)];
        appendCodeword(codeword, BitString.parse(string), maxLength);
        expect(codeword.toString()).toBe(`${"1".repeat(spare)}0${string}`);
        readCodeword(codeword, 0, maxLength, decoded);
        expect(decoded.toString()).toBe(string);
      }),
    );
  });
});
