/** Cells in a digest. 96 bits keep collisions among 2^40 keys far below the smallest ε. */
export const DIGEST_CELLS = 3;

/**
 * Folds a string (by UTF-16 code unit) or bytes into `out[0..3)`, keyed by `secret[0..4)`. Not cryptographic.
 */
export function digest(key: string | Uint8Array, secret: Int32Array, out: Int32Array): void {
  const text = typeof key === "string";
  let a = secret[0] ^ key.length;
  let b = secret[1] ^ (text ? 0 : -1);
  let c = secret[2];
  for (let i = 0; i < key.length + 6; i++) {
    a = Math.imul(a ^ (i >= key.length ? secret[3] : text ? key.charCodeAt(i) : key[i]), 0x9e3779b1);
    a ^= a >>> 15;
    const next = (b + a) | 0;
    b = c;
    c = a;
    a = next;
  }
  out[0] = a;
  out[1] = b;
  out[2] = c;
}
