import * as lab from "../src/workbench/index.ts";

const logU = ({ universeBits }: lab.SpaceSummary): number => universeBits;
const logLogU = ({ universeBits }: lab.SpaceSummary): number => Math.log2(universeBits);
/** In bits per key for each bit of the key's length. A table of the keys themselves has slope 1. */
const LINEAR = 0.1;

export default lab.defineExperiment(import.meta, {
  order: 3,
  title: "Space against the size of the universe",
  claim: "Longer keys cost next to nothing: the universe enters the space only as O(log log log u) bits per key.",
  formula: "\\text{bits}/n - \\log(1/\\varepsilon) - \\log\\log n = O(\\log\\log\\log u)",
  method:
    "For each key length log u, each filter grows from empty, and its bits are read 256 times during the last doubling of n. The smallest universe limits n. A word has log u bits, rounded up to a multiple of 32, so pointers widen with the keys. Slopes are least-squares fits to bits per key stored.",
  caption:
    "Bits per key against the length of a key: (a) the mean over the last doubling of n, with the range over seeds as a band, and (b) the peak in any seed. A cost of log log u would be a straight line that rises one bit with each doubling of the length. The steps in the paper's filter are larger than that, and come from rounding: a word is a multiple of 32 bits, and the share of keys that a subtable is meant for is a power of two.",
  sweeps: ["universeBits"],
  profiles: {
    default: {
      n: 2 ** 15,
      epsilon: [2 ** -8],
      universeBits: [16, 24, 32, 48, 64, 96, 128, 192, 256],
      trials: 5,
      structures: lab.GROWING,
    },
    quick: { n: 2 ** 13, universeBits: [16, 32, 64, 128, 256], trials: 2 },
    full: { n: 2 ** 24, universeBits: [32, 48, 64, 96, 128, 192, 256], trials: 3 },
  },

  measure: (cell, context) => [lab.spaceTracer(context.create(), context.keys())(cell.n, 1)],
  summarise: ({ rows }) => lab.groupBy(rows, "structure", "universeBits").map(lab.summariseSpace),
  model: ({ rows }) => lab.boundsAt(rows),

  checks: {
    notLinear: {
      claim: "Space does not grow in proportion to the length of the keys.",
      rule: `Fit bits per stored key against log u. Storing the keys would have slope 1. Holds if the slope's 95% interval is below ${LINEAR}, and fails if it is above.`,
      needs: [lab.PAPER],
      judge: ({ summary }) => {
        const fit = lab.fitSpace(lab.where(summary, { structure: lab.PAPER }), logU);
        return lab.judgeSlope(fit, -Infinity, LINEAR, "bits per bit of the key", 3);
      },
    },
    belowLogLog: {
      claim: "Space grows more slowly than log log u.",
      rule: "Fit bits per stored key against log log u. Holds if the slope's 95% interval lies within ±1. A steeper rise may still be a large constant times log log log u, and a steeper fall means that rounding hides the trend. Either cannot be told, unless the first rule fails.",
      needs: [lab.PAPER],
      judge: ({ summary }) => {
        const own = lab.where(summary, { structure: lab.PAPER });
        const slope = lab.judgeSlope(lab.fitSpace(own, logLogU), -1, 1, "bits per doubling of the key length");
        const rest = lab.fitSpace(own.slice(1), logLogU);
        const explanation = `${slope.explanation} Without the smallest universe it is ${lab.formatEstimate(rest.slope, rest)}.`;
        if (lab.fitSpace(own, logU).low > LINEAR) return lab.fails(explanation);
        return (slope.verdict === "holds" ? lab.holds : lab.undecided)(explanation);
      },
    },
    beatsBaseline: lab.beatsBaseline,
  },

  table: ({ summary }) =>
    lab.sweepTable(summary, ({ universeBits }) => `u = ${lab.powerOfTwo(universeBits)}`, { "log log u": logLogU }),
  chart({ summary, model, parameters }) {
    const x: lab.Axis = { title: "Length of a key, log u (bits)", scale: "log2", ticks: parameters.universeBits };
    return { panels: lab.sweepPanels(summary, model, "universeBits", x), notes: lab.realBytesNote(summary) };
  },
});
