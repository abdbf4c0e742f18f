/** Exact tails of the distributions that loads follow under a fully random hash. */

function logFactorial(n: number): number {
  let sum = 0;
  for (let i = 2; i <= n; i++) sum += Math.log(i);
  return sum;
}

/** Sums a distribution's terms from `k` up, given the log of the first and the ratio of each to the one before. */
function sumUpward(k: number, mean: number, logFirst: number, ratio: (next: number) => number): number {
  let sum = 0;
  for (let i = k, logTerm = logFirst; ; i++) {
    const term = Math.exp(logTerm);
    sum += term;
    if (i >= mean && term <= sum * 1e-17) return Math.min(1, sum);
    logTerm += Math.log(ratio(i + 1));
  }
}

/** P(X ≥ k) for X ~ Poisson(mean). */
export function poissonTail(mean: number, k: number): number {
  if (k <= 0) return 1;
  const first = Math.ceil(k);
  return sumUpward(first, mean, first * Math.log(mean) - mean - logFactorial(first), (next) => mean / next);
}

/** P(X ≥ k) for X ~ Binomial(trials, p). */
export function binomialTail(trials: number, p: number, k: number): number {
  if (k <= 0) return 1;
  if (k > trials) return 0;
  if (p >= 1) return 1;
  const first = Math.ceil(k);
  let logFirst = first * Math.log(p) + (trials - first) * Math.log1p(-p) - logFactorial(first);
  for (let i = 0; i < first; i++) logFirst += Math.log(trials - i);
  return sumUpward(first, trials * p, logFirst, (next) => ((trials - next + 1) * p) / (next * (1 - p)));
}

/** The smallest limit that a Poisson(mean) load exceeds with probability at most `chance`. */
export function poissonLimit(mean: number, chance: number): number {
  let limit = Math.ceil(mean);
  while (poissonTail(mean, limit + 1) > chance) limit++;
  return limit;
}
