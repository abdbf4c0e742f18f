import * as lab from "../src/workbench/index.ts";

const SAMPLES_PER_DOUBLING = 8;

export default lab.defineExperiment(import.meta, {
  order: 1,
  title: "Space as the set grows",
  claim:
    "Knowing nothing of the final size, the filter takes log(1/ε) + log log n + O(log log log u) bits per key at every n, which improves on Pagh, Segev and Wieder.",
  formula: "\\text{bits} = n\\,\\bigl(\\log(1/\\varepsilon) + \\log\\log n + O(\\log\\log\\log u)\\bigr)",
  method:
    "Each filter grows from empty. Its bits are read 256 times in each doubling of n, and recorded eight times. Bits per key are over the keys offered; slopes and redundancy are over the keys stored, which leave out those that were false positives on arrival. The rate is measured at the last size, on keys that were never added.",
  caption:
    "(a) Bits per key as each filter grows. Lines are means over the seeds and bands are their range. The thin lines are the leading terms of the lower bounds for a known and an unknown size. (b) Where the bits of the paper's filter go. A rest is what is left of a key's hash prefix once its place is known, and most other parts serve to find it.",
  profiles: {
    default: { n: 2 ** 20, epsilon: [2 ** -8], universeBits: [64], trials: 5, structures: lab.GROWING },
    quick: { n: 2 ** 15, trials: 2 },
    full: { n: 2 ** 24 },
  },

  measure(cell, context) {
    const filter = context.create();
    const keys = context.keys();
    const trace = lab.spaceTracer(filter, keys);
    return lab.sampleSizes(Math.min(2 ** 10, cell.n / 4), cell.n, SAMPLES_PER_DOUBLING).map((n) => {
      const sample = trace(n, 1 / SAMPLES_PER_DOUBLING);
      const queries = n === cell.n ? lab.queriesFor(cell.epsilon, Math.min(1024, n / 64), keys.absentCount) : null;
      const falsePositives = queries && lab.countFalsePositives(filter, keys, queries);
      return { ...sample, queries, falsePositives, ...lab.partColumns(filter.stats().bits.parts) };
    });
  },
  summarise: ({ rows }) =>
    lab.groupBy(rows, "structure", "n").map((seeds) => {
      const { structure, n } = seeds[0];
      const { mean, low, high } = lab.spread(seeds.map(({ bits }) => bits / n));
      return { structure, n, bitsPerKey: mean, low, high, peakBitsPerKey: lab.summariseSpace(seeds).peakBitsPerKey };
    }),
  model: ({ rows }) => lab.boundsAt(rows),

  checks: {
    followsN: {
      claim: "Bits per key grow with n no faster than log log n, and nothing is reserved for keys to come.",
      rule: "Average the bits beyond log(1/ε) + log log n over each of the last six doublings, and fit a line against log n. A dictionary of whole hash values would have slope 1. Holds if the slope's 95% interval lies within ±0.5, and fails if it lies outside.",
      needs: [lab.PAPER],
      judge: ({ rows }) => lab.judgeSlope(lab.redundancyTrend(rows, lab.PAPER), -0.5, 0.5, "bits per doubling"),
    },
    inPlace: {
      claim: "Moving to a larger table does not double the space, even for a moment.",
      rule: "In the last doubling, divide the peak bits per key by the least. Holds up to 1.5, and fails from 2, which is what a doubled table costs.",
      needs: [lab.PAPER],
      judge: ({ rows }) => {
        const [{ leastBitsPerKey: least, peakBitsPerKey: peak }] = lab.lastDoublings(rows, lab.PAPER, 1);
        const verdict = peak <= 1.5 * least ? lab.holds : peak >= 2 * least ? lab.fails : lab.undecided;
        return verdict(`The peak is ${peak.toFixed(1)} bits per key, ${(peak / least).toFixed(2)} times the least.`);
      },
    },
    lowerOrder: {
      claim: "The O(log log log u) term is of lower order than log(1/ε) + log log n.",
      rule: "No size refutes a large constant. Fails only if the term grows with n, by the first rule. Otherwise holds if it is smaller than the leading terms over the last doubling, and cannot be told if it is not.",
      needs: [lab.PAPER],
      judge: ({ rows, parameters }) => {
        const [last] = lab.lastDoublings(rows, lab.PAPER, 1);
        const extra = lab.redundancy(last);
        const leading = last.bitsPerStoredKey - extra;
        const verdict =
          lab.redundancyTrend(rows, lab.PAPER).low > 0.5 ? lab.fails : extra < leading ? lab.holds : lab.undecided;
        const amounts = `The leading terms are ${leading.toFixed(1)} bits per key, and the rest is ${extra.toFixed(1)}.`;
        return verdict(`${amounts} The largest parts are ${lab.largestParts(rows, parameters.n / 2)}.`);
      },
    },
    beatsBaseline: lab.beatsBaseline,
  },

  table: ({ rows, parameters }) => ({
    columns: ["Bits per key, last doubling", "Mean", "Peak", "In byteLength", "Rate ÷ ε (95%)"],
    rows: parameters.structures.map((structure) => {
      const [last] = lab.lastDoublings(rows, structure, 1);
      const bits = [last.bitsPerKey, last.peakBitsPerKey, last.realBitsPerKey].map((value) => value.toFixed(1));
      return [
        lab.structureLabel(structure),
        ...bits,
        lab.formatRate(lab.poolRate(lab.where(rows, { structure })), last.epsilon),
      ];
    }),
  }),
  chart({ rows, summary, model }) {
    const measured = lab.seriesByStructure(summary, ({ n, bitsPerKey, low, high }) => ({
      x: n,
      y: bitsPerKey,
      low,
      high,
    }));
    const parts = lab.partSeries(rows);
    const y: lab.Axis = { ...lab.Y_AXIS_BITS, domain: [0, 1.05 * lab.maxBy(summary, (row) => row.high).high] };
    const frame = { x: lab.X_AXIS_KEYS, y, height: 320 };
    return {
      notes: lab.realBytesNote(summary),
      panels: [
        { ...frame, title: "All filters", series: [...measured, ...lab.boundSeries(model, "n")] },
        ...(parts.length > 0 ? [{ ...frame, title: "The paper's filter, part by part", parts }] : []),
      ],
    };
  },
});
