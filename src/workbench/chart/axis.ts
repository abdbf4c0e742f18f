import { formatNumber, powerOfTwo, superscript } from "../format.ts";

export interface Axis {
  /** With its unit. */
  title: string;
  /** `log2` and `log10` are labelled as powers. `exponent` is `log2` for values given as their logarithms. */
  scale?: "linear" | "log2" | "log10" | "exponent";
  /** Data outside it is clipped. Without it the data decides, and a linear y axis starts at zero. */
  domain?: [number, number];
  /** Ticks at these values, labelled as plain numbers unless `label` is given. */
  ticks?: number[];
  label?: (value: number) => string;
  reverse?: boolean;
}

export const X_AXIS_KEYS: Axis = { title: "Keys offered, n", scale: "log2" };
export const X_AXIS_EPSILON: Axis = { title: "False-positive rate asked for, ε", scale: "log2", reverse: true };

const isLog = (axis: Axis): boolean => axis.scale === "log2" || axis.scale === "log10";

/** A logarithmic axis has no place for zero. */
export const canShow = (axis: Axis, value: number): boolean => Number.isFinite(value) && (value > 0 || !isLog(axis));

function integersBetween(low: number, high: number): number[] {
  let step = 1;
  for (let i = 0; (high - low) / step > 10; i++) step *= i % 3 === 1 ? 2.5 : 2;
  const integers: number[] = [];
  for (let at = Math.ceil(low / step - 1e-9) * step; at <= high + 1e-9; at += step) integers.push(at + 0);
  return integers;
}

function ticksOf(axis: Axis, [low, high]: [number, number]): [number, string][] | undefined {
  const plain = (values: number[]): [number, string][] => values.map((at) => [at, (axis.label ?? formatNumber)(at)]);
  if (axis.ticks) return plain(axis.ticks);
  if (axis.scale === "exponent") return integersBetween(low, high).map((at) => [at, powerOfTwo(at)]);
  if (!isLog(axis)) return undefined;
  if (axis.scale === "log2") {
    const exponents = integersBetween(Math.log2(low), Math.log2(high));
    return exponents.length > 0 ? exponents.map((at) => [2 ** at, powerOfTwo(at)]) : plain([low, high]);
  }
  const decades = integersBetween(Math.floor(Math.log10(low)), Math.log10(high));
  const inRange = (at: number): boolean => at >= low && at <= high;
  if (high / low > 2000) {
    return decades
      .map((at): [number, string] => [Number(`1e${at}`), at === 0 ? "1" : `10${superscript(at)}`])
      .filter(([at]) => inRange(at));
  }
  return plain(decades.flatMap((at) => [1, 2, 5].map((digit) => Number(`${digit}e${at}`))).filter(inRange));
}

/** The Vega-Lite scale and axis for these values. */
export function encodeAxis(axis: Axis, channel: "x" | "y", values: number[]): object {
  const shown = values.filter((value) => canShow(axis, value));
  const extent =
    shown.length > 0 ? [shown.reduce((a, b) => Math.min(a, b)), shown.reduce((a, b) => Math.max(a, b))] : [1, 1];
  const margin = isLog(axis) && (channel === "y" || extent[0] === extent[1]) ? 1.25 : 1;
  const domain = axis.domain ?? [extent[0] / margin, extent[1] * margin];
  const free = !axis.domain && channel === "y" && !isLog(axis);
  const ticks = ticksOf(axis, domain);
  const labels = JSON.stringify(ticks?.map(([, label]) => label));
  const positions = ticks?.map(([at]) => at);
  return {
    type: "quantitative",
    scale: {
      type: isLog(axis) ? "log" : "linear",
      ...(free ? { zero: axis.scale !== "exponent" } : { domain, nice: false }),
      ...(axis.reverse ? { reverse: true } : {}),
    },
    axis: {
      title: axis.title,
      ...(ticks
        ? { values: positions, labelExpr: `${labels}[indexof(${JSON.stringify(positions)}, datum.value)]` }
        : { tickCount: 7 }),
    },
  };
}
