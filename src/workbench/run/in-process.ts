import type { Cell, Data, Experiment, Parameters } from "../experiment.ts";
import { derive, judge } from "../results/analyse.ts";
import type { StructureFactory } from "../structures.ts";
import type { Judgement } from "../verdict.ts";
import { cellsOf, profileParameters } from "./grid.ts";
import { measureCell } from "./measure-cell.ts";

/**
 * Runs an experiment on this thread, with no cache and no files. `changes` apply to the quick profile, and
 * `structures` stand in for the registry's, which is how a test shows that a rule catches a broken one.
 */
export async function runInProcess<C extends Cell, R extends object, S extends object, M extends object>(
  experiment: Experiment<C, R, S, M>,
  changes: Partial<Parameters> = {},
  structures: Record<string, StructureFactory> = {},
): Promise<Data<C, R, S, M> & { checks: Record<string, Judgement> }> {
  const parameters = { ...profileParameters(experiment, changes.profile ?? "quick"), ...changes };
  const rows: (C & R)[] = [];
  for (const cell of cellsOf(experiment, parameters)) {
    for (const row of await measureCell(experiment.measure, cell, { structures }))
      rows.push({ ...cell, ...(row as R) });
  }
  const data = derive(experiment, parameters, rows);
  const checks = Object.entries(experiment.checks).map(([id, check]) => [id, judge(check, data)]);
  return { ...data, checks: Object.fromEntries(checks) };
}
