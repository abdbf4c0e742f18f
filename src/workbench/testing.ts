/** A stand-in for tests of verdict rules: a filter whose space and rate are whatever the test says. */
import { randomCells } from "../hashing/seed.ts";
import { lowerBoundBits } from "../theory/paper.ts";
import type { Key } from "../types.ts";
import type { Cell, Experiment, Parameters } from "./experiment.ts";
import { runInProcess } from "./run/in-process.ts";
import type { StructureFactory, StructureOptions } from "./structures.ts";

type OfSize = (state: StructureOptions & { n: number }) => number;

export interface Behaviour {
  /** The default is the lower bound plus 6. */
  bitsPerKey?: OfSize;
  peakFactor?: number;
  /** The default is ε/16. */
  rate?: OfSize;
  /** What `exactRate` claims. The default is the truth. */
  claimedRate?: OfSize;
  /** Loses the key with this number. */
  forgets?: number;
}

export const leanBits: OfSize = ({ n, epsilon }) => lowerBoundBits(n, epsilon) + 6;

/** Takes number keys only. */
export function standIn(behaviour: Behaviour = {}): StructureFactory {
  const { bitsPerKey = leanBits, peakFactor = 1, rate = ({ epsilon }) => epsilon / 16, claimedRate = rate } = behaviour;
  return (options) => {
    const keys = new Set<Key>();
    const [salt] = randomCells(options.seed, "stand-in", 1);
    const state = { ...options, n: 0 };
    const bits = (): number => Math.round(state.n * bitsPerKey(state));
    // The workbench's keys are scattered already, so one multiplication makes a fair coin of one.
    const coin = (key: Key): number => (Math.imul(Number(key) ^ salt, 0x9e3779b1) >>> 0) / 2 ** 32;
    return {
      add(key: Key): boolean {
        if (state.n++ !== behaviour.forgets) keys.add(key);
        return true;
      },
      has: (key: Key): boolean => keys.has(key) || coin(key) < rate(state),
      get size(): number {
        return state.n;
      },
      get byteLength(): number {
        return Math.ceil(bits() / 8);
      },
      exactRate: (): number => claimedRate(state),
      stats: () => ({
        bits: { total: bits(), peak: peakFactor * bits(), precomputed: 0, parts: { everything: bits() } },
        maxLoad: 0,
        failures: {},
      }),
    };
  };
}

/** The verdict of each check, by its name. */
export const verdictsOf = ({ checks }: { checks: Record<string, { verdict: string }> }): Record<string, string> =>
  Object.fromEntries(Object.entries(checks).map(([id, { verdict }]) => [id, verdict]));

/** Runs an experiment with stand-ins as its only structures, and returns the verdicts. */
export async function judgeStandIns<C extends Cell, R extends object, S extends object, M extends object>(
  experiment: Experiment<C, R, S, M>,
  behaviours: Record<string, Behaviour>,
  changes: Partial<Parameters> = {},
): Promise<Record<string, string>> {
  const structures = Object.fromEntries(
    Object.entries(behaviours).map(([name, behaviour]) => [name, standIn(behaviour)]),
  );
  return verdictsOf(await runInProcess(experiment, { structures: Object.keys(structures), ...changes }, structures));
}

/** Lean, plus a constant. */
export const wasting = (bits: number): Behaviour => ({ bitsPerKey: (state) => leanBits(state) + bits });
