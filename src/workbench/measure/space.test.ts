import { expect, test } from "vitest";
import { integerKeys } from "../keys/integer-keys.ts";
import { STRUCTURES } from "../structures.ts";
import { sampleSizes } from "./growth.ts";
import { spaceTracer } from "./space.ts";

test("sample sizes end at n, in even steps of log n", () => {
  expect(sampleSizes(100, 1000, 1)).toEqual([125, 250, 500, 1000]);
  expect(sampleSizes(4, 16, 2)).toEqual([4, 6, 8, 11, 16]);
  expect(sampleSizes(64, 64, 8)).toEqual([64]);
});

test.each(["succinct", "psw", "scalable-bloom"])(
  "the trace of %s agrees with a reading after every add",
  (structure) => {
    const n = 2 ** 12;
    const keys = integerKeys("random", n, 64, 1);
    const create = () => STRUCTURES[structure]({ epsilon: 0.25, universeBits: 64, seed: 1 }, n);
    const sample = spaceTracer(create(), keys)(n, 1);

    const filter = create();
    const oracle = { mean: 0, peak: 0 };
    for (let offered = 1; offered <= n; offered++) {
      filter.add(keys.present(offered - 1));
      if (offered <= n / 2) continue;
      const { total, peak } = filter.stats().bits;
      oracle.mean += (total / offered) * Math.log2(offered / (offered - 1));
      oracle.peak = Math.max(oracle.peak, peak / offered);
    }
    expect(sample).toMatchObject({ n, stored: filter.size, bits: filter.stats().bits.total });
    expect(sample.meanBitsPerKey / oracle.mean).toBeCloseTo(1, 2);
    expect(sample.peakBitsPerKey / oracle.peak).toBeCloseTo(1, 2);
    expect(sample.meanBitsPerStoredKey).toBeGreaterThan(sample.meanBitsPerKey);
  },
);
