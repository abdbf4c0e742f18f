import { mean, sum } from "simple-statistics";
import { overDoubling, succinctCost, totalOf } from "../src/theory/cost-model.ts";
import { restLength, stageOf } from "../src/theory/paper.ts";
import * as lab from "../src/workbench/index.ts";

/** What leads from a fingerprint to its slot. These grow as log log u without data blocks. */
const INDEX_PARTS = ["navigators", "indicators", "blockHeaders"];
const VARIANTS = [true, false];
const label = (dataBlocks: boolean): string => (dataBlocks ? "With data blocks" : "Without data blocks");
const style = (dataBlocks: boolean): lab.SeriesStyle =>
  dataBlocks ? { ...lab.structureStyle(lab.PAPER), label: label(true) } : lab.seriesStyle(label(false), 0);

type Row = lab.Cell & { dataBlocks: boolean; redundancy: number; indexBits: number };

/** With data blocks minus without, seed by seed. */
const differences = (rows: Row[], column: "redundancy" | "indexBits"): [logLogU: number, bits: number][] =>
  lab
    .groupBy(rows, "universeBits", "trial")
    .map((pair) => [Math.log2(pair[0].universeBits), sum(pair.map((row) => (row.dataBlocks ? 1 : -1) * row[column]))]);

export default lab.defineExperiment(import.meta, {
  order: 9,
  title: "What data blocks buy",
  claim: "Data blocks cut the redundancy from O(log log u) to O(log log log u) bits per key.",
  formula: "\\text{bits} = n\\,(\\ell - \\log m + 2\\log\\log\\log u) + O(m)",
  method:
    "The same keys go into the paper's filter and into its variant without data blocks, which keeps a pointer per string. Redundancy is bits per stored key beyond ℓ − log m, averaged over the last doubling of n. The index is the navigators or pointers, indicators and block headers, read at the last size.",
  caption:
    "(a) All the redundancy; at log u = 16 a word is still 32 bits, so pointers cost double. (b) The part of it that data blocks are meant to shrink. (c) The cost model for all the redundancy, carried to keys far wider than can be run; nothing in the shaded stretch is measured.",
  profiles: {
    default: {
      n: 2 ** 15,
      epsilon: [2 ** -8],
      universeBits: [16, 32, 64, 128, 256],
      trials: 5,
      structures: ["succinct"],
    },
    quick: { n: 2 ** 12, trials: 2 },
    full: { n: 2 ** 24, universeBits: [32, 64, 128, 256], trials: 2 },
  },
  sweeps: ["universeBits"],
  fixedStructures: true,
  cells: (grid) => VARIANTS.flatMap((dataBlocks) => grid.map((cell) => ({ ...cell, dataBlocks }))),

  measure({ dataBlocks, n, epsilon, universeBits }, context) {
    const filter = context.create({ dataBlocks });
    const { meanBitsPerStoredKey, stored, precomputedBits } = lab.spaceTracer(filter, context.keys())(n, 1);
    const { parts } = filter.stats().bits;
    const redundancy = meanBitsPerStoredKey - restLength(stageOf(stored), -Math.log2(epsilon), universeBits);
    return [{ redundancy, indexBits: sum(INDEX_PARTS.map((part) => parts[part] ?? 0)) / stored, precomputedBits }];
  },
  summarise: ({ rows }) =>
    lab.groupBy(rows, "dataBlocks", "universeBits").map((seeds) => {
      const { dataBlocks, universeBits } = seeds[0];
      const { mean: redundancy, low, high } = lab.spread(seeds.map((row) => row.redundancy));
      return { dataBlocks, universeBits, redundancy, low, high, indexBits: mean(seeds.map((row) => row.indexBits)) };
    }),
  model: ({ parameters }) =>
    VARIANTS.flatMap((dataBlocks) =>
      Array.from({ length: 77 }, (_, step) => {
        const logLogU = step + 4;
        const point = {
          stage: 2 ** (logLogU - 1),
          errorBits: -Math.log2(parameters.epsilon[0]),
          universeBits: 2 ** logLogU,
        };
        const bits = totalOf(overDoubling((each) => succinctCost(each, dataBlocks), point));
        return { dataBlocks, logLogU, redundancy: bits - restLength(point.stage, point.errorBits, point.universeBits) };
      }),
    ),

  checks: {
    growsSlower: {
      claim: "The index grows more slowly in u with data blocks than without.",
      rule: "Fit the index with data blocks minus the index without against log log u. Holds if the slope's 95% interval is below zero, and fails if it is above.",
      judge: ({ rows }) =>
        lab.judgeSlope(
          lab.fitLine(differences(rows, "indexBits")),
          -Infinity,
          -Number.MIN_VALUE,
          "bits per doubling of log u",
        ),
    },
    savesBits: {
      claim: "Data blocks save space.",
      rule: "Take the difference in redundancy, seed by seed, in the largest universe. Holds if its 95% interval is below zero, and fails if it is above.",
      judge: ({ rows, model, parameters }) => {
        const universeBits = Math.max(...parameters.universeBits);
        const gap = lab.meanInterval(
          differences(lab.where(rows, { universeBits }), "redundancy").map(([, bits]) => bits),
        );
        const lastLoss = lab
          .groupBy(model, "logLogU")
          .findLast(([blocks, pointers]) => blocks.redundancy >= pointers.redundancy);
        const forecast = `The model, which is no measurement, has them behind until log u = ${lab.powerOfTwo(lastLoss?.[0].logLogU ?? 0)}.`;
        return {
          verdict: lab.intervalWithin(gap, -Infinity, -Number.MIN_VALUE),
          explanation: `At u = ${lab.powerOfTwo(universeBits)} they add ${lab.formatEstimate(gap.mean, gap, 1)} bits per key. ${forecast}`,
        };
      },
    },
  },

  table: ({ summary }) => ({
    columns: ["log u", ...VARIANTS.map((variant) => `${label(variant)}: redundancy (index)`)],
    rows: lab
      .groupBy(summary, "universeBits")
      .map((pair) => [
        String(pair[0].universeBits),
        ...pair.map((row) => `${row.redundancy.toFixed(1)} (${row.indexBits.toFixed(1)})`),
      ]),
  }),
  chart({ summary, model, parameters }) {
    const x: lab.Axis = { title: "Key width, log u (bits)", scale: "log2", ticks: parameters.universeBits };
    const y: lab.Axis = {
      title: "Redundancy (bits per key)",
      domain: [0, 1.1 * lab.maxBy([...summary, ...model], (row) => row.redundancy).redundancy],
    };
    const measured = (point: (row: (typeof summary)[number]) => Omit<lab.Point, "x">): lab.Series[] =>
      VARIANTS.map((dataBlocks) => ({
        style: style(dataBlocks),
        points: lab.where(summary, { dataBlocks }).map((row) => ({ x: row.universeBits, ...point(row) })),
      }));
    return {
      columns: 3,
      panels: [
        {
          title: "Redundancy",
          width: 250,
          x,
          y,
          series: measured(({ redundancy, low, high }) => ({ y: redundancy, low, high })),
        },
        {
          title: "The index alone",
          width: 250,
          x,
          y: { title: "Index (bits per key)" },
          series: measured((row) => ({ y: row.indexBits })),
        },
        {
          ...{ title: "Extrapolation, with u = n²", width: 300, y },
          x: { title: "Key width, log u (bits)", scale: "exponent" },
          shade: { from: 8, to: 80, label: "Model only: cannot be run" },
          series: VARIANTS.map((dataBlocks) => ({
            style: lab.modelStyle(style(dataBlocks)),
            points: lab.where(model, { dataBlocks }).map((row) => ({ x: row.logLogU, y: row.redundancy })),
          })),
        },
      ],
    };
  },
});
