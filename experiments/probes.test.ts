import { expect, test } from "vitest";
import { runInProcess } from "../src/workbench/run/in-process.ts";
import { verdictsOf } from "../src/workbench/testing.ts";
import experiment from "./probes.ts";

/** A structure that does nothing but report the probes that the test dictates. */
const costing =
  (add, has = () => 10) =>
  (options) => {
    const filter = {
      size: 0,
      lastProbes: 0,
      add: () => Object.assign(filter, { size: filter.size + 1, lastProbes: add(filter.size + 1, options) }),
      has: () => Object.assign(filter, { lastProbes: has(filter.size) }),
      stats: () => ({ bits: { precomputed: 0 } }),
    };
    return filter;
  };
const rebuilds = costing((n) => (Number.isInteger(Math.log2(n - 1)) ? n : 100));
const flat = costing(() => 100);
const run = (succinct, psw = rebuilds) =>
  runInProcess(experiment, { structures: ["succinct", "psw"] }, { succinct, psw });

test("constant work passes, and the spike shows in the worst case but not in the percentile", async () => {
  const data = await run(flat);
  expect(verdictsOf(data)).toEqual({ constantInN: "holds", constantInU: "holds", baselineSpikes: "holds" });
  const last = data.summary.find((row) => row.structure === "psw" && row.operation === "add" && row.n === 2 ** 16);
  expect(last).toMatchObject({ p999: 100, worst: 2 ** 15 + 1 });
  expect(last.mean).toBeCloseTo(101, 1);
});

test("a rebuild, a query that takes log n, or work that grows with u fails", async () => {
  expect(verdictsOf(await run(rebuilds)).constantInN).toBe("fails");
  expect(
    verdictsOf(
      await run(
        costing(
          () => 100,
          (n) => Math.ceil(Math.log2(n)),
        ),
      ),
    ).constantInN,
  ).toBe("fails");
  expect(verdictsOf(await run(costing((_, { universeBits }) => universeBits))).constantInU).toBe("fails");
});

test("a baseline with no spike fails its rule", async () => {
  expect(verdictsOf(await run(flat, flat)).baselineSpikes).toBe("fails");
});
