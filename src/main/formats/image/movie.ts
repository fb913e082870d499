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
import { categoryColor, lightened } from '../../../figures/marks/palette';
import { painter } from './pixels';

/** The last frame stays this long, so that a loop's end can be told. */
const PAUSE_MILLISECONDS = 1000;

export interface Reel {
  length: number;
  figures(): Iterable<Figure>;
  /** In pixels. */
  width: number;
  fps: number;
}

/** Both sides are even, as H.264 needs. */
interface Still {
  rgba: Uint8Array;
  width: number;
  height: number;
  /** Those of its particles, which later frames may use too. */
  shades: string[];
}

function* stillsOf({ figures, width: asked }: Reel): Generator<Still> {
  let paint: ReturnType<typeof painter> | undefined;
  for (const figure of figures()) {
    const page = pointsOf(figure);
    // H.264 needs even sides.
    const [width, height] = [asked, (asked * page.height) / page.width].map((side) => 2 * Math.round(side / 2));
    paint ??= painter(width, height, (72 * width) / page.width);
    const shades = figure.panels.flatMap(({ layers }) =>
      layers.flatMap((layer) => (layer.type === 'particles' ? layer.shades : [])),
    );
    yield { rgba: paint(figure), width, height, shades };
  }
}

/** One for all frames, or the text would shimmer. It has every shade, also as it blends into the page. */
function paletteOf({ rgba, shades }: Still): number[][] {
  const tints = [...new Set([...shades, categoryColor(1)])].flatMap((shade) =>
    [0, 0.35, 0.7].flatMap((tint) => [...Buffer.from(`${lightened(shade, tint).slice(1)}ff`, 'hex')]),
  );
  const sample = Buffer.concat([rgba, ...new Array<Uint8Array>(200).fill(Uint8Array.from(tints))]);
  return [[255, 255, 255], ...quantize(new Uint8Array(sample), 255).filter((color) => Math.min(...color) < 250)];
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
  const encoder = GIFEncoder();
  // A GIF counts in hundredths of a second. Rounding each frame's start, and not its length, keeps the rate.
  const startOf = (k: number): number => 10 * Math.round((100 * k) / reel.fps);
  let palette: number[][] | undefined;
  let k = 0;
  for (const still of stillsOf(reel)) {
    palette ??= paletteOf(still);
    const delay = k === reel.length - 1 ? PAUSE_MILLISECONDS : startOf(k + 1) - startOf(k);
    encoder.writeFrame(applyPalette(still.rgba, palette), still.width, still.height, {
      palette: k++ ? undefined : palette,
      delay,
    });
  }
  encoder.finish();
  const shorter = 10 * Math.floor(100 / reel.fps);
  const uneven = `A GIF's frames last whole hundredths of a second, so these last ${shorter} or ${shorter + 10} ms, which makes ${reel.fps} a second on average. For even ones, take an fps that divides 100, or an .mp4.`;
  return { bytes: encoder.bytes(), notes: 100 % reel.fps ? [uneven] : [] };
}

async function mp4(reel: Reel): Promise<Encoded> {
  const codec = h264Encoder();
  const stills = stillsOf(reel);
  const { width, height, rgba: first } = stills.next().value as Still;
  function* frames(): Generator<Uint8Array> {
    yield first;
    for (const { rgba } of stills) yield rgba;
  }
  const folder = mkdtempSync(join(tmpdir(), 'flockbench-'));
  try {
    const path = join(folder, 'movie.mp4');
    const input = `-f rawvideo -pix_fmt rgba -s ${width}x${height} -r ${reel.fps} -i -`;
    const args = `-v error ${input} -c:v ${codec} -pix_fmt yuv420p -movflags +faststart`.split(' ');
    const child = spawn('ffmpeg', [...args, path], { stdio: ['pipe', 'ignore', 'pipe'] });
    let said = '';
    child.stderr.on('data', (text) => (said += String(text)));
    const ended = new Promise((resolve) => child.on('close', resolve).on('error', resolve));

    const [fed] = await Promise.allSettled([pipeline(Readable.from(frames(), { highWaterMark: 2 }), child.stdin)]);
    if ((await ended) !== 0)
      throw new Error(`ffmpeg failed: ${said.trim() || 'it gave no reason'}. A .gif needs no ffmpeg.`);
    if (fed.status === 'rejected') throw fed.reason as Error;
    return { bytes: readFileSync(path), notes: [] };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const ENCODERS = { gif, mp4 };
