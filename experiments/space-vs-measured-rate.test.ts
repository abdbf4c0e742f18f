import { expect, test } from "vitest";
import { type Behaviour, judgeStandIns, wasting } from "../src/workbench/testing.ts";
import experiment from "./space-vs-measured-rate.ts";

const judge = (succinct: Behaviour): Promise<Record<string, string>> =>
  judgeStandIns(experiment, { succinct, psw: wasting(2), "scalable-bloom": wasting(8) }, { n: 2 ** 10 });

test("a lean filter passes every rule", async () => {
  expect(await judge({})).toEqual({ counted: "holds", beatsBaseline: "holds", beatsScalableBloom: "holds" });
});

test("a wasteful filter fails both comparisons", async () => {
  expect(await judge(wasting(20))).toMatchObject({ beatsBaseline: "fails", beatsScalableBloom: "fails" });
});

test("two bits saved by a rate 16 times as high is a loss", async () => {
  expect(await judge({ rate: ({ epsilon }) => epsilon })).toMatchObject({
    beatsBaseline: "fails",
    beatsScalableBloom: "holds",
  });
});

test("a filter that leaves bits uncounted is caught", async () => {
  expect((await judge({ bitsPerKey: () => 3 })).counted).toBe("fails");
});

test("a filter with no false positive cannot be placed", async () => {
  expect((await judge({ rate: () => 0 })).beatsBaseline).toBe("undecided");
});
