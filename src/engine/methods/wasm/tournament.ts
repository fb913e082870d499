// Round-robin matchings by the circle method. A replicate's deck says who sits in each seat.
import { particles } from '../../machine/wasm/system';
import { decks, shuffle } from './random';

/** Draws the order of the N − 1 rounds, and then the seats. */
export function drawEpoch(replicates: usize, rounds: usize): void {
  for (let g: usize = 0; g < replicates; g++) {
    const first = g * particles;
    const deck = shuffle(g, particles, 1);
    for (let k: usize = 0, out = rounds + (first << 2); k < particles; k++) {
      const round = <usize>load<u32>(deck + (k << 2)) - first;
      if (round == particles - 1) continue;
      store<u32>(out, round);
      out += 4;
    }
    shuffle(g, particles, 1);
  }
}

/** In round r the last seat meets seat r, and seat r + i meets seat r − i, around the circle of the others. */
export function matchRound(replicates: usize, rounds: usize, k: usize, out: usize): void {
  const circle = (particles - 1) << 2;
  for (let g: usize = 0; g < replicates; g++) {
    const deck = decks + ((g * particles) << 2);
    let ahead = (<usize>load<u32>(rounds + ((g * particles + k) << 2))) << 2;
    let behind = ahead;
    const end = out + (particles << 2);
    store<u32>(out, load<u32>(deck + circle));
    store<u32>(out, load<u32>(deck + ahead), 4);
    for (out += 8; out < end; out += 8) {
      ahead = select<usize>(0, ahead + 4, ahead + 4 == circle);
      behind = select<usize>(behind, circle, behind != 0) - 4;
      store<u32>(out, load<u32>(deck + ahead));
      store<u32>(out, load<u32>(deck + behind), 4);
    }
  }
}
