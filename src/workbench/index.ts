/** What an experiment file imports. It loads neither the runner nor Vega. */

export * from "./analysis/growth.ts";
export * from "./analysis/rate.ts";
export * from "./analysis/rules.ts";
export * from "./analysis/space.ts";
export * from "./chart/axis.ts";
export * from "./chart/figure.ts";
export type * from "./chart/panels.ts";
export * from "./chart/styles.ts";
export * from "./experiment.ts";
export * from "./format.ts";
export * from "./keys/integer-keys.ts";
export * from "./measure/growth.ts";
export * from "./measure/space.ts";
export * from "./statistics/groups.ts";
export * from "./statistics/intervals.ts";
export * from "./structures.ts";
export * from "./verdict.ts";
