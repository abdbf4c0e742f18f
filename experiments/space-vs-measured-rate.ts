import { mean } from "simple-statistics";
import * as lab from "../src/workbench/index.ts";

const SAMPLES = 8;

type Summary = lab.Rate & { structure: string; epsilon: number; bitsPerKey: number };
const withHits = (summary: Summary[], structure: string): Summary[] =>
  lab.where(summary, { structure }).filter(({ falsePositives }) => falsePositives >= 10);

/** Compares the paper's filter with the line through a rival's points, at the rates that the former achieved. */
function beats(rival: string, name: string): lab.Check<{ parameters: lab.Parameters; summary: Summary[] }> {
  return {
    claim: `At the same measured rate, the paper's filter takes fewer bits than ${name}.`,
    rule: "Fit the rival's bits against log(1/rate), over at least three points with ten false positives or more, and read the line at both ends of each 95% interval of the paper's filter. Holds if the paper's filter is below the line everywhere by more than the fit's largest residual, and fails if it is that far above anywhere.",
    needs: [lab.PAPER, rival],
    judge: ({ summary }) => {
      const [own, theirs] = [withHits(summary, lab.PAPER), withHits(summary, rival)];
      const { slope, intercept, low } = lab.fitLine(theirs.map((row) => [-Math.log2(row.rate), row.bitsPerKey]));
      if (own.length === 0 || !Number.isFinite(low)) return lab.undecided("Too few points have ten false positives.");
      const above = (row: Summary, rate = row.rate): number => row.bitsPerKey - (intercept - slope * Math.log2(rate));
      const residual = Math.max(...theirs.map((row) => Math.abs(above(row))));
      const verdicts = own.map((row) =>
        lab.intervalWithin(
          { low: above(row, row.low) - residual, high: above(row, row.high) + residual },
          -Infinity,
          0,
        ),
      );
      const gaps = lab.formatInterval(lab.spread(own.map((row) => above(row))), 1);
      return {
        verdict: lab.combineVerdicts(verdicts),
        explanation: `The paper's filter minus the rival is ${gaps} bits per key.`,
      };
    },
  };
}

export default lab.defineExperiment(import.meta, {
  order: 4,
  title: "Space against the rate achieved",
  claim:
    "Filters undershoot ε by different amounts. Judged by the rate that it really achieves, the paper's filter is smaller than the earlier ones that grow.",
  formula: "\\text{overhead} = \\text{bits}/n - \\log(1/\\text{rate})",
  method:
    "For each ε, each filter grows from empty. Bits and rate are both averaged over the last doubling of n: the rate is sampled eight times in it, each time on fresh keys that were never added. The plain Bloom filters are sized for a guess of the final n that is wrong by a factor of 16.",
  caption:
    "(a) The measured rate against the bits paid for it, one point for each ε; lower and further left is better. (b) The bits beyond the log(1/rate) that even a filter of known size must pay. They dip at large ε, where many keys are false positives on arrival and are not stored. Bars are exact 95% intervals, and a triangle is an upper bound where no false positive was seen.",
  sweeps: ["epsilon"],
  profiles: {
    default: {
      n: 2 ** 17,
      epsilon: lab.rates(2, 4, 6, 8, 10),
      universeBits: [64],
      trials: 3,
      structures: [lab.PAPER, "succinct-tight", ...lab.GROWING.slice(1), "bloom-small", "bloom-large"],
    },
    quick: { n: 2 ** 12, epsilon: lab.rates(2, 4, 6), trials: 2 },
    full: { n: 2 ** 24 },
  },

  measure(cell, context) {
    const filter = context.create();
    const keys = context.keys();
    const trace = lab.spaceTracer(filter, keys);
    // Large rates are cheap to measure well, so they get more queries than the 32 false positives call for.
    const hits = Math.max(32, Math.min(2 ** 14, cell.n / 8) * cell.epsilon);
    const queries = lab.queriesFor(cell.epsilon, hits, Math.floor(keys.absentCount / SAMPLES));
    return lab
      .sampleSizes(cell.n / 2, cell.n, SAMPLES)
      .slice(1)
      .map((n, index) => {
        const { stored, meanBitsPerKey, precomputedBits } = trace(n, 1 / SAMPLES);
        const falsePositives = lab.countFalsePositives(filter, keys, queries, index * queries);
        return { n, stored, meanBitsPerKey, precomputedBits, queries, falsePositives };
      });
  },
  summarise: ({ rows }) =>
    lab.groupBy(rows, "structure", "epsilon").map((group): Summary => {
      const { structure, epsilon } = group[0];
      return { structure, epsilon, bitsPerKey: mean(group.map((row) => row.meanBitsPerKey)), ...lab.poolRate(group) };
    }),
  model({ summary }) {
    const { low, high } = lab.spread(summary.map((row) => row.rate || row.high));
    const most = Math.min(0.5, high);
    return Array.from({ length: 33 }, (_, step) => most * (low / most) ** (step / 32)).map((rate) => ({
      rate,
      knownSizeBits: -Math.log2(rate),
      bloomBits: -Math.log2(rate) * Math.LOG2E,
    }));
  },

  checks: {
    counted: {
      claim: "No filter is counted at fewer bits than its measured rate allows.",
      rule: "Any filter needs log(1/rate) bits per key. Fails if one is counted at less, taking the top of its rate's 95% interval, and holds otherwise.",
      judge({ summary }) {
        const spare = (row: Summary): number => row.bitsPerKey + Math.log2(row.high);
        const closest = lab.maxBy(summary, (row) => -spare(row));
        const who = `${lab.structureLabel(closest.structure)}, at ε = ${lab.formatPower(closest.epsilon)}`;
        return (spare(closest) < 0 ? lab.fails : lab.holds)(
          `The least overhead is ${spare(closest).toFixed(2)} bits per key: ${who}.`,
        );
      },
    },
    beatsBaseline: beats(lab.BASELINE, "Pagh–Segev–Wieder's"),
    beatsScalableBloom: beats("scalable-bloom", "a scalable Bloom filter"),
  },

  table({ summary, parameters }) {
    const epsilon = parameters.epsilon[parameters.epsilon.length >> 1];
    return {
      columns: [`At ε = ${lab.formatPower(epsilon)}`, "Bits per key", "Rate ÷ ε (95%)", "Bits beyond log(1/rate)"],
      rows: lab
        .where(summary, { epsilon })
        .map((row) => [
          lab.structureLabel(row.structure),
          row.bitsPerKey.toFixed(1),
          lab.formatRate(row, epsilon),
          `${row.rate > 0 ? "" : "under "}${(row.bitsPerKey + Math.log2(row.rate || row.high)).toFixed(1)}`,
        ]),
    };
  },
  chart({ summary, model }) {
    const bound = (label: string, look: number, bits: "knownSizeBits" | "bloomBits"): lab.Series => ({
      style: lab.formulaStyle(label, look),
      points: model.map((row) => ({ x: row[bits], y: row.rate })),
    });
    const overhead = (row: Summary): lab.Point => {
      const { x, y, low, high, upperBound } = lab.ratePoint(row.epsilon, row);
      const beyond = (rate?: number): number | undefined => rate && row.bitsPerKey + Math.log2(rate);
      return { x, y: row.bitsPerKey + Math.log2(y), low: beyond(low), high: beyond(high), upperBound };
    };
    const rates = lab.seriesByStructure(summary, (row) => lab.ratePoint(row.bitsPerKey, row));
    const keepRate = summary.filter(({ structure }) => !structure.startsWith("bloom-"));
    return {
      panels: [
        {
          title: "Rate and space",
          x: { ...lab.Y_AXIS_BITS, scale: "log10" },
          y: { title: "Measured false-positive rate", scale: "log10" },
          intervals: "bars",
          series: [
            ...rates,
            bound("log(1/rate)", 1, "knownSizeBits"),
            bound("Ideal Bloom, 1.44 log(1/rate)", 2, "bloomBits"),
          ],
        },
        {
          title: "Overhead of the filters that grow",
          x: lab.X_AXIS_EPSILON,
          y: { title: "Space beyond log(1/rate) (bits per key)" },
          intervals: "bars",
          series: lab.seriesByStructure(keepRate, overhead),
        },
      ],
    };
  },
});
