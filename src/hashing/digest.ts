/**
 * A seeded 96-bit hash of strings, bytes and 64-bit integers. Not cryptographic.
 *
 *   blocks:  | 32 bits of key | … | last bits, zero-padded | length | kind | 0 | 0 | 0 |
 *
 * Each block takes one add-rotate-xor round over 128 bits of secret state. The round is that of HalfSipHash
 * (Aumasson and Bernstein); the framing and the output are not, so none of its security claims carry over.
 * A multiply-and-rotate mix would be no faster here, and passes a flipped top bit through whatever the seed,
 * where the next block can cancel it.
 */

/** Cells in a digest. 96 bits keep collisions among 2^40 keys far below the smallest ε. */
export const DIGEST_CELLS = 3;

// How the key was cut into blocks. Hashing it keeps equal blocks of different kinds apart.
const NARROW_TEXT = 1;
const WIDE_TEXT = 2;
const BYTES = 3;
const INTEGER = 4;

/** The last bits, the length, the kind and three blank blocks, after which every output bit depends on them all. */
const CLOSING_ROUNDS = 6;

const rotate = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));

/** Folds a string (by UTF-16 code unit) or bytes into `out[0..3)`, keyed by `secret[0..4)`. */
export function digest(key: string | Uint8Array, secret: Int32Array, out: Int32Array): void {
  if (typeof key !== "string") digestBytes(key, secret, out);
  else if (!digestNarrowText(key, secret, out)) digestWideText(key, secret, out);
}

/** The same for the integer `high · 2^32 + low`. */
export function digestInteger(low: number, high: number, secret: Int32Array, out: Int32Array): void {
  close(secret[0], secret[1], secret[2], secret[3], low | 0, high | 0, INTEGER, out);
}

/** Four code units to a block, which halves the rounds for most keys. Gives up at a code unit above 255. */
function digestNarrowText(key: string, secret: Int32Array, out: Int32Array): boolean {
  const length = key.length;
  let a = secret[0];
  let b = secret[1];
  let c = secret[2];
  let d = secret[3];
  for (let i = 0; i + 3 < length; i += 4) {
    const even = key.charCodeAt(i) | (key.charCodeAt(i + 2) << 16);
    const odd = key.charCodeAt(i + 1) | (key.charCodeAt(i + 3) << 16);
    if (((even | odd) & 0xff00ff00) !== 0) return false;
    const block = even | (odd << 8);
    // `absorb`, written out so that the state stays in registers.
    d ^= block;
    a = (a + b) | 0;
    c = (c + d) | 0;
    b = rotate(b, 5) ^ a;
    d = rotate(d, 8) ^ c;
    a = (rotate(a, 16) + d) | 0;
    c = (c + b) | 0;
    d = rotate(d, 7) ^ a;
    b = rotate(b, 13) ^ c;
    c = rotate(c, 16);
    a ^= block;
  }
  // Reading the last three code units and masking is faster than a loop whose length cannot be predicted.
  const x = length > 2 ? key.charCodeAt(length - 3) : 0;
  const y = length > 1 ? key.charCodeAt(length - 2) : 0;
  const z = length > 0 ? key.charCodeAt(length - 1) : 0;
  if ((x | y | z) > 0xff) return false;
  const last = ((x << 16) | (y << 8) | z) & ~(-1 << ((length & 3) << 3));
  close(a, b, c, d, last, length, NARROW_TEXT, out);
  return true;
}

const state = new Int32Array(4);

function digestWideText(key: string, secret: Int32Array, out: Int32Array): void {
  for (let cell = 0; cell < 4; cell++) state[cell] = secret[cell];
  let i = 0;
  for (; i + 1 < key.length; i += 2) absorb(key.charCodeAt(i) | (key.charCodeAt(i + 1) << 16));
  const last = i < key.length ? key.charCodeAt(i) : 0;
  close(state[0], state[1], state[2], state[3], last, key.length, WIDE_TEXT, out);
}

function digestBytes(key: Uint8Array, secret: Int32Array, out: Int32Array): void {
  for (let cell = 0; cell < 4; cell++) state[cell] = secret[cell];
  let i = 0;
  for (; i + 3 < key.length; i += 4) absorb(key[i] | (key[i + 1] << 8) | (key[i + 2] << 16) | (key[i + 3] << 24));
  let last = 0;
  for (; i < key.length; i++) last = (last << 8) | key[i];
  close(state[0], state[1], state[2], state[3], last, key.length | 0, BYTES, out);
}

function absorb(block: number): void {
  const sumAB = (state[0] + state[1]) | 0;
  const sumCD = (state[2] + (state[3] ^ block)) | 0;
  const b = rotate(state[1], 5) ^ sumAB;
  const d = rotate(state[3] ^ block, 8) ^ sumCD;
  const a = (rotate(sumAB, 16) + d) | 0;
  const c = (sumCD + b) | 0;
  state[0] = a ^ block;
  state[1] = rotate(b, 13) ^ c;
  state[2] = rotate(c, 16);
  state[3] = rotate(d, 7) ^ a;
}

/** Absorbs three blocks and then the blank ones. */
function close(
  a: number,
  b: number,
  c: number,
  d: number,
  block: number,
  second: number,
  third: number,
  out: Int32Array,
): void {
  for (let round = 0; round < CLOSING_ROUNDS; round++) {
    d ^= block;
    a = (a + b) | 0;
    c = (c + d) | 0;
    b = rotate(b, 5) ^ a;
    d = rotate(d, 8) ^ c;
    a = (rotate(a, 16) + d) | 0;
    c = (c + b) | 0;
    d = rotate(d, 7) ^ a;
    b = rotate(b, 13) ^ c;
    c = rotate(c, 16);
    a ^= block;
    block = second;
    second = third;
    third = 0;
  }
  out[0] = b ^ d;
  out[1] = a ^ d;
  out[2] = c ^ d;
}
