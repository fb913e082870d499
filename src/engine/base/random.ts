// The stream for initial states and resampling: xoshiro128**, with only IEEE 754 arithmetic after it,
// so that its numbers are the same under every V8. Batches are drawn in `methods/wasm/random.ts`.

function mix(input: bigint): bigint {
  let z = BigInt.asUintN(64, input);
  z = BigInt.asUintN(64, (z ^ (z >> 30n)) * 0xbf58476d1ce4e5b9n);
  z = BigInt.asUintN(64, (z ^ (z >> 27n)) * 0x94d049bb133111ebn);
  return z ^ (z >> 31n);
}

/** For 0 < x ≤ 1, as 2 atanh s after scaling x close to 1. */
function log(x: number): number {
  let halvings = 0;
  for (; x < Math.SQRT1_2; x *= 2) halvings++;
  const s = (x - 1) / (x + 1);
  let series = 0;
  for (let k = 21; k > 0; k -= 2) series = series * s * s + 1 / k;
  return 2 * s * series - halvings * Math.LN2;
}

export class Random {
  private readonly words: Int32Array;

  constructor(seed: number, stream = 0) {
    const key = mix(mix(BigInt(seed) + 0x632be59bd9b4e019n) + BigInt(stream) * 0x9e3779b97f4a7c15n);
    this.words = Int32Array.from(
      [mix(key + 1n), mix(key + 2n)].flatMap((word) => [Number(word >> 32n), Number(word & 0xffffffffn)]),
    );
  }

  private next(): number {
    const s = this.words;
    const scaled = Math.imul(s[1], 5);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9);
  }

  /** On [0, 1), with 53 bits. */
  uniform(): number {
    return ((this.next() >>> 5) * 67108864 + (this.next() >>> 6)) / 9007199254740992;
  }

  /** On [−1, 1). */
  signed(): number {
    return 2 * this.uniform() - 1;
  }

  /** A point of the unit disc other than its centre, and its squared radius. */
  disc(): [a: number, b: number, square: number] {
    for (;;) {
      const a = this.signed();
      const b = this.signed();
      const square = a * a + b * b;
      if (square < 1 && square > 0) return [a, b, square];
    }
  }

  /** Marsaglia's polar method. */
  normal(): number {
    const [a, , square] = this.disc();
    return a * Math.sqrt((-2 * log(square)) / square);
  }
}
