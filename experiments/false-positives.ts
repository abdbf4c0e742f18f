import { mean, sum } from "simple-statistics";
import { unionBound } from "../src/theory/paper.ts";
import type { Filter } from "../src/types.ts";
import * as lab from "../src/workbench/index.ts";

/** The ε that is followed through every n. The others are measured at the last n only. */
const followed = ({ epsilon }: lab.Parameters): number => epsilon[epsilon.length >> 1];

type Summary = lab.Rate & Omit<lab.Cell, "seed" | "trial"> & { exactRate: number | null };
const place = (row: Summary): string =>
  `${lab.structureLabel(row.structure)} at ε = ${lab.formatPower(row.epsilon)}, n = ${lab.formatPower(row.n)}`;
const jointInterval = (row: Summary, points: Summary[]): lab.Interval =>
  lab.binomialInterval(row.falsePositives, row.queries, lab.jointConfidence(points.length, 0.999));

function judgeLimit(points: Summary[], name: string, limit: (row: Summary) => number): lab.Judgement {
  if (points.length === 0) return lab.undecided("No such filter was measured.");
  const verdicts = points.map((row) => lab.intervalWithin(jointInterval(row, points), 0, limit(row)));
  const worst = lab.maxBy(points, (row) => row.rate / limit(row));
  const below = `${verdicts.filter((verdict) => verdict === "holds").length} of ${points.length} intervals lie below ${name}.`;
  const explanation = `${below} The highest rate is ${lab.formatNumber(worst.rate / limit(worst), 2)} of it: ${place(worst)}.`;
  return { verdict: lab.combineVerdicts(verdicts), explanation };
}

export default lab.defineExperiment(import.meta, {
  order: 5,
  title: "False positives",
  claim:
    "At every size the filter finds every key that was added, and wrongly finds an absent key with probability at most ε.",
  formula: "\\text{rate} = \\sum_{s} 2^{-|s|} \\le \\sum_{i} 2^{\\,i - \\ell_i} < \\varepsilon",
  method:
    "Each filter grows from empty and is asked about keys that were never added: once in each doubling at the middle ε, and at the last n for the others. Counts are pooled over the seeds. The exact rate is a calculation: it sums 2^−length over the stored strings. CompactFilter reads their lengths from its buckets, and the others take them from their schedule and their size. At the last n, every key that was added is asked for too.",
  caption:
    "The measured rate as a fraction of ε, (a) as the set grows and (b) at the last n; a filter keeps its promise below the solid line. The union bound is the paper's, for its own filter. (c) The measured rate over the exact one. Bars are exact 95% intervals, so about one in twenty should miss 1. A triangle is an upper bound where no false positive was seen.",
  sweeps: ["epsilon"],
  profiles: {
    default: {
      n: 2 ** 17,
      epsilon: lab.rates(2, 4, 6, 8, 10),
      universeBits: [64],
      trials: 3,
      structures: [...lab.GROWING, "bloom-small"],
    },
    quick: { n: 2 ** 12, epsilon: lab.rates(2, 4, 6), trials: 2 },
    full: { n: 2 ** 24 },
  },

  cells: (grid, parameters) =>
    grid.map((cell) => ({
      ...cell,
      from: cell.epsilon === followed(parameters) ? Math.min(2 ** 8, cell.n / 4) : cell.n,
    })),
  measure(cell, context) {
    const filter = context.create<Filter & { exactRate?(): number }>();
    const keys = context.keys();
    const sizes = lab.sampleSizes(cell.from, cell.n, 1);
    const queries = lab.queriesFor(cell.epsilon, 512, Math.floor(keys.absentCount / sizes.length));
    return lab.grow(filter, keys, sizes, (n) => ({
      ...{ n, queries, stored: filter.size, precomputedBits: filter.stats().bits.precomputed },
      falsePositives: lab.countFalsePositives(filter, keys, queries, sizes.indexOf(n) * queries),
      falseNegatives: n === cell.n ? lab.countFalseNegatives(filter, keys, n) : null,
      exactRate: filter.exactRate?.() ?? null,
    }));
  },
  summarise: ({ rows }) =>
    lab.groupBy(rows, "structure", "epsilon", "n").map((seeds): Summary => {
      const { structure, epsilon, universeBits, n, exactRate } = seeds[0];
      const exact = exactRate === null ? null : mean(seeds.map((row) => row.exactRate ?? 0));
      return { structure, epsilon, universeBits, n, ...lab.poolRate(seeds), exactRate: exact };
    }),
  model: ({ rows }) =>
    lab
      .groupBy(rows, "epsilon", "n")
      .map(([{ epsilon, n, universeBits }]) => ({ epsilon, n, unionBound: unionBound(n, epsilon, universeBits) })),

  checks: {
    noFalseNegatives: {
      claim: "Every key that was added is found.",
      rule: "Fails if any filter denies one key, and holds otherwise.",
      judge({ rows }) {
        const asked = rows.filter(({ falseNegatives }) => falseNegatives !== null);
        const missed = sum(asked.map((row) => row.falseNegatives ?? 0));
        const total = lab.formatCount(sum(asked.map(({ n }) => n)));
        return (missed === 0 ? lab.holds : lab.fails)(`${lab.formatCount(missed)} of ${total} keys were denied.`);
      },
    },
    withinEpsilon: {
      claim: "The rate of every filter that grows is at most ε.",
      rule: "Take exact binomial intervals that are jointly 99.9% over all points. Holds if all lie below ε, and fails if one lies above. Plain Bloom filters, which promise nothing past their guess, are left out.",
      judge: ({ summary }) =>
        judgeLimit(
          summary.filter((row) => !/^bloom(-small|-large)?$/.test(row.structure)),
          "ε",
          (row) => row.epsilon,
        ),
    },
    withinUnionBound: {
      claim: "The rate of the paper's filter is within the paper's union bound, summed up to the current stage.",
      rule: "The same intervals. Holds if all lie below the bound, and fails if one lies above.",
      judge: ({ summary }) =>
        judgeLimit(lab.where(summary, { structure: lab.PAPER }), "the bound", (row) =>
          unionBound(row.n, row.epsilon, row.universeBits),
        ),
    },
    matchesExact: {
      claim: "The measured rate is the sum of 2^−length over the stored strings.",
      rule: "The same intervals, for the filters that report this sum. Fails if one misses it. Otherwise holds if the sums predict at least 100 false positives in all.",
      judge({ summary }) {
        const points = summary.filter(({ exactRate }) => exactRate !== null);
        if (points.length === 0) return lab.undecided("No filter that reports the sum was measured.");
        const missed = points.filter((row) => {
          const { low, high } = jointInterval(row, points);
          return Number(row.exactRate) < low || Number(row.exactRate) > high;
        });
        const expected = sum(points.map((row) => Number(row.exactRate) * row.queries));
        const seen = lab.formatCount(sum(points.map((row) => row.falsePositives)));
        const counts = `${seen} false positives were seen and ${lab.formatCount(expected)} predicted.`;
        const verdict = missed.length > 0 ? lab.fails : expected >= 100 ? lab.holds : lab.undecided;
        return verdict(`${missed.length} of ${points.length} intervals miss the sum. ${counts}`);
      },
    },
  },

  table({ summary, parameters }) {
    const [epsilon, n] = [followed(parameters), parameters.n];
    return {
      columns: [
        `At ε = ${lab.formatPower(epsilon)}, n = ${lab.formatPower(n)}`,
        "False positives",
        "Queries",
        "Rate ÷ ε (95%)",
        "Exact ÷ ε",
      ],
      rows: lab
        .where(summary, { epsilon, n })
        .map((row) => [
          lab.structureLabel(row.structure),
          ...[row.falsePositives, row.queries].map(lab.formatCount),
          lab.formatRate(row, epsilon),
          row.exactRate === null ? "" : lab.formatNumber(row.exactRate / epsilon, 2),
        ]),
    };
  },
  chart({ summary, model, parameters }) {
    const epsilon = followed(parameters);
    const atEpsilon = `ε = ${lab.formatPower(epsilon)}`;
    const frame = { width: 290, intervals: "bars" } as const;
    const panel = (
      title: string,
      x: lab.Axis,
      along: "n" | "epsilon",
      fixed: Partial<Record<"n" | "epsilon", number>>,
    ): lab.LinePanel => {
      const bounds = lab.where(model, fixed);
      return {
        ...{ ...frame, title, x },
        y: { title: "Measured rate ÷ ε", scale: "log10" },
        series: [
          ...lab.seriesByStructure(lab.where(summary, fixed), (row) => lab.ratePoint(row[along], row, row.epsilon)),
          { style: lab.formulaStyle("ε", 0), points: bounds.map((row) => ({ x: row[along], y: 1 })) },
          {
            style: lab.formulaStyle("The paper's union bound", 2),
            points: bounds.map((row) => ({ x: row[along], y: row.unionBound / row.epsilon })),
          },
        ],
      };
    };
    const exact = lab.where(summary, { epsilon }).filter(({ exactRate }) => exactRate);
    const agreement = lab.seriesByStructure(exact, (row) => lab.ratePoint(row.n, row, Number(row.exactRate)));
    const equal = {
      style: lab.formulaStyle("Exact rate", 1),
      points: exact.map(({ n }) => ({ x: n, y: 1 })),
    };
    const y = { title: "Measured rate ÷ exact rate" };
    return {
      columns: 3,
      panels: [
        panel(`Against n, at ${atEpsilon}`, lab.X_AXIS_KEYS, "n", { epsilon }),
        panel(`Against ε, at n = ${lab.formatPower(parameters.n)}`, lab.X_AXIS_EPSILON, "epsilon", { n: parameters.n }),
        ...(exact.length > 0
          ? [
              {
                ...frame,
                title: `Against the exact rate, at ${atEpsilon}`,
                x: lab.X_AXIS_KEYS,
                y,
                dodge: true,
                series: [...agreement, equal],
              },
            ]
          : []),
      ],
    };
  },
});
