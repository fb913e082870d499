// Figures as the frames of a GIF, or of an MP4 that ffmpeg encodes.
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { GIFEncoder, applyPalette, quantize } from 'gifenc';
import { refuse } from '../../../engine';
import type { Figure } from '../../../figures/marks/figure';
import { pointsOf } from '../../../figures/marks/page';
import { painter } from './pixels';

/** The last frame stays this long, so that a loop's end can be told. */
const PAUSE_MILLISECONDS = 1000;

export interface Reel {
  figures: Figure[];
  /** In pixels. */
  width: number;
  fps: number;
}

/** Both sides are even, as H.264 needs. */
function filmed({ figures, width: asked }: Reel): { width: number; height: number; frame: (k: number) => Uint8Array } {
  const page = pointsOf(figures[0]);
  const [width, height] = [asked, (asked * page.height) / page.width].map((length) => 2 * Math.ceil(length / 2));
  const paint = painter(width, height, (72 * asked) / page.width);
  return { width, height, frame: (k) => paint(figures[k]) };
}

/** The H.264 encoders that need no graphics card, in order of preference. */
const CODECS = ['libx264', 'libopenh264', 'h264_videotoolbox', 'h264_mf'];

/** Without one ffmpeg would take MPEG-4 part 2, which browsers do not play. */
function h264Encoder(): string {
  const listing = spawnSync('ffmpeg', ['-hide_banner', '-encoders'], { encoding: 'utf8' }).stdout.split(/\s+/);
  return (
    CODECS.find((name) => listing.includes(name)) ??
    refuse('out', 'an .mp4 is H.264, and this ffmpeg has no encoder for it. Install one with libx264, or write a .gif.')
  );
}

export interface Encoded {
  bytes: Uint8Array;
  notes: string[];
}

function gif(reel: Reel): Encoded {
  const { width, height, frame } = filmed(reel);
  const last = reel.figures.length - 1;
  // One palette for all, or the text would shimmer.
  const samples = [0, 1, 2, 3].map((k) => frame(Math.round((k * last) / 3)));
  const palette = [
    [255, 255, 255],
    ...quantize(new Uint8Array(Buffer.concat(samples)), 255).filter((color) => Math.min(...color) < 250),
  ];
  const encoder = GIFEncoder();
  // A GIF counts in hundredths of a second. Rounding each frame's start, and not its length, keeps the rate.
  const startOf = (k: number): number => 10 * Math.round((100 * k) / reel.fps);
  for (let k = 0; k <= last; k++) {
    const delay = k === last ? PAUSE_MILLISECONDS : startOf(k + 1) - startOf(k);
    encoder.writeFrame(applyPalette(frame(k), palette), width, height, { palette: k ? undefined : palette, delay });
  }
  encoder.finish();
  const shorter = 10 * Math.floor(100 / reel.fps);
  const uneven = `A GIF's frames last whole hundredths of a second, so these last ${shorter} or ${shorter + 10} ms, which makes ${reel.fps} a second on average. For even ones, take an fps that divides 100, or an .mp4.`;
  return { bytes: encoder.bytes(), notes: 100 % reel.fps ? [uneven] : [] };
}

async function mp4(reel: Reel): Promise<Encoded> {
  const codec = h264Encoder();
  const { width, height, frame } = filmed(reel);
  const folder = mkdtempSync(join(tmpdir(), 'flockbench-'));
  try {
    const path = join(folder, 'movie.mp4');
    const input = `-f rawvideo -pix_fmt rgba -s ${width}x${height} -r ${reel.fps} -i -`;
    const args = `-v error ${input} -c:v ${codec} -pix_fmt yuv420p -movflags +faststart`.split(' ');
    const child = spawn('ffmpeg', [...args, path], { stdio: ['pipe', 'ignore', 'pipe'] });
    let said = '';
    child.stderr.on('data', (text) => (said += String(text)));
    const ended = new Promise((resolve) => child.on('close', resolve).on('error', resolve));
    const frames = Iterator.from(reel.figures.keys()).map(frame);
    const [fed] = await Promise.allSettled([pipeline(Readable.from(frames, { highWaterMark: 2 }), child.stdin)]);
    if ((await ended) !== 0)
      throw new Error(`ffmpeg failed: ${said.trim() || 'it gave no reason'}. A .gif needs no ffmpeg.`);
    if (fed.status === 'rejected') throw fed.reason as Error;
    return { bytes: readFileSync(path), notes: [] };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const ENCODERS = { gif, mp4 };
