/** Bit strings in an `Int32Array`, most significant bit first. Reads may touch one word past the last bit. */

/** `SELECT_IN_BYTE[8 · byte + rank]` is the place, counted from the low end, of the byte's set bit of that rank. */
export const SELECT_IN_BYTE = new Uint8Array(256 * 8);
for (let byte = 0; byte < 256; byte++) {
  for (let place = 0, rank = 0; place < 8; place++) if ((byte >>> place) & 1) SELECT_IN_BYTE[8 * byte + rank++] = place;
}

/** The 32 bits that start at `at`. */
export function peek(words: Int32Array, at: number): number {
  const index = at >>> 5;
  // Shifts count modulo 32, so `~at` is 31 − offset, and the two steps make a shift by 32 possible.
  return (words[index] << at) | ((words[index + 1] >>> 1) >>> ~at);
}

/** The first `count` bits of a word, for `count` from 0 to 31. */
export function leading(word: number, count: number): number {
  return (word >>> 1) >>> (31 - count);
}

export function bitAt(words: Int32Array, at: number): number {
  return (words[at >>> 5] << at) >>> 31;
}

export function setBit(words: Int32Array, at: number): void {
  words[at >>> 5] |= 1 << ~at;
}

/** Sets the bits from `at` on that are set in `word`. */
export function orWord(words: Int32Array, at: number, word: number): void {
  const index = at >>> 5;
  words[index] |= word >>> at;
  words[index + 1] |= (word << 1) << ~at;
}

/** Copies from the last bit back, so it can also move bits up within one array. */
export function copyBits(source: Int32Array, from: number, target: Int32Array, to: number, length: number): void {
  if (length === 0) return;
  const first = to >>> 5;
  const last = (to + length - 1) >>> 5;
  const lastMask = -1 << -(to + length);
  let firstMask = (-1 >>> to) | 0;
  if (first === last) firstMask &= lastMask;
  else {
    const at = from + (last << 5) - to;
    const up = at & 31;
    const down = 31 - up;
    const distance = last - (at >>> 5);
    let later = source[last - distance];
    target[last] ^= (target[last] ^ peek(source, at)) & lastMask;
    for (let i = last - 1; i > first; i--) {
      const word = source[i - distance];
      target[i] = (word << up) | ((later >>> 1) >>> down);
      later = word;
    }
  }
  target[first] ^= (target[first] ^ (peek(source, from) >>> to)) & firstMask;
}

/** Orders two strings of one length: negative, zero or positive. */
export function compareBits(a: Int32Array, atA: number, b: Int32Array, atB: number, length: number): number {
  for (let done = 0; done < length; done += 30) {
    const count = Math.min(30, length - done);
    const order = leading(peek(a, atA + done), count) - leading(peek(b, atB + done), count);
    if (order !== 0) return order;
  }
  return 0;
}

/** The position just past the next `count` zeros from `at` on. They must exist. */
export function skipZeros(words: Int32Array, at: number, count: number): number {
  if (count === 0) return at;
  let index = at >>> 5;
  let zeros = ~words[index] & (-1 >>> at);
  let sums = byteSums(zeros);
  let spare = (sums >>> 24) - count;
  while (spare < 0) {
    zeros = ~words[++index];
    sums = byteSums(zeros);
    spare += sums >>> 24;
  }
  // The zero wanted has `spare` others below it. Compare that with all four sums at once to find its byte.
  const passed = ((Math.imul(spare, 0x01010101) | 0x80808080) - sums) & 0x80808080;
  const shift = (Math.imul(passed >>> 7, 0x01010101) >>> 24) << 3;
  const rank = spare - (((sums << 8) >>> shift) & 0xff);
  return (index << 5) + 32 - shift - SELECT_IN_BYTE[(((zeros >>> shift) & 0xff) << 3) + rank];
}

/** Byte k of the result counts the set bits in bytes 0 to k. */
function byteSums(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101);
}
