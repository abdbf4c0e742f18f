import { expect, test } from "vitest";
import { KeyHasher } from "../hashing/key-hasher.ts";
import { PswChainFilter, PswFilter } from "../index.ts";
import { chainLink } from "../theory/psw.ts";

test("PswFilter is exact prefix matching, also once tails have run out and entries are copied", () => {
  const [n, firstStage, keyBits, tailBits] = [20_000, 7, 3, 4];
  const filter = new PswFilter({ epsilon: 0.5, universeBits: 16, seed: 3 });
  const hasher = new KeyHasher(16, 3);
  const stored = new Map();
  const prefixOf = (key, length) => `${length}:${hasher.hash(key).get(0, length)}`;
  const lengths = Array.from({ length: 9 }, (_, i) => firstStage + i + keyBits + tailBits);
  const known = (key) => lengths.some((length) => stored.has(prefixOf(key, length)));
  for (let key = 0; key < n; key++) {
    const fresh = !known(key);
    if (filter.add(key) !== fresh) expect.fail(`key ${key}`);
    const stage = Math.max(firstStage, Math.ceil(Math.log2(stored.size + 1)));
    if (fresh) stored.set(prefixOf(key, stage + keyBits + tailBits), stage);
  }
  for (let key = 0; key < 2 * n; key++) if (filter.has(key) !== known(key)) expect.fail(`key ${key}`);

  const entries = [...stored.values()].reduce((sum, stage) => sum + 2 ** Math.max(0, 15 - stage - tailBits), 0);
  expect(entries).toBeGreaterThan(stored.size);
  expect(filter.stats().bits.parts).toMatchObject({
    rests: entries * (keyBits + tailBits + 1),
    bucketHeaders: entries + 2 ** 15,
  });
});

test("a rebuild shows in the probes and not in the peak", () => {
  const filter = new PswFilter({ epsilon: 2 ** -8, seed: 1 });
  let key = 0;
  while (filter.size < 2 ** 14) filter.add(key++);
  const before = filter.stats();
  while (filter.size === 2 ** 14) filter.add(key++);
  const after = filter.stats();
  expect(filter.lastProbes).toBeGreaterThan(1.8 * before.probes.add.max);
  expect(after.bits.peak).toBeLessThan(1.05 * after.bits.total);
});

test("the chain's links spend almost all of their shares of ε, and a query asks every one", () => {
  for (let link = 1; link <= 28; link++) {
    const { capacity, quotients, remainderBits } = chainLink(link, 0.01);
    const spent = capacity / quotients / 2 ** remainderBits / ((6 * 0.01) / (Math.PI * link) ** 2);
    expect(spent).toBeLessThanOrEqual(1);
    expect(spent).toBeGreaterThan(link < 6 ? 0.6 : 0.97);
  }
  const filter = new PswChainFilter({ epsilon: 1e-9, seed: 1 });
  for (let key = 0; key < 2000; key++) filter.add(key);
  filter.has("absent");
  expect(filter.lastProbes).toBeGreaterThanOrEqual(4 * 10);
});
