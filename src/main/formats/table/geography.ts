// Longitude and latitude, as metres east and north of the flock's mean position.
import type { Layout } from './layout';
import { LATITUDE, LONGITUDE, stemOf } from './names';
import { refuseTable } from './sheets/sheet';

const METRES_PER_DEGREE = (6_371_008.8 * Math.PI) / 180;

/** Changes the particles' rows, if their positions are in degrees, and says so. `x` and `v` are where those begin in a row. */
export function projectDegrees(
  name: string,
  { names }: Layout,
  columns: number[],
  particles: number[][],
  x: number,
  v?: number,
): string[] {
  const [east, north] = [LONGITUDE, LATITUDE].map((pattern) =>
    columns.findIndex((column) => pattern.test(stemOf(names?.[column] ?? ''))),
  );
  if (east < 0 || north < 0) return [];
  const far = particles.find((row) => Math.abs(row[x + north]) > 90);
  if (far)
    refuseTable(
      name,
      `the latitude ${far[x + north]} is beyond 90 degrees. Convert it to degrees, or rename the column.`,
    );
  // Across the date line.
  const reference = particles[0][x + east];
  for (const row of particles) row[x + east] -= 360 * Math.round((row[x + east] - reference) / 360);
  const [longitude, latitude] = [east, north].map(
    (axis) => particles.reduce((sum, row) => sum + row[x + axis], 0) / particles.length,
  );
  const axes = [
    [east, longitude, METRES_PER_DEGREE * Math.cos((latitude * Math.PI) / 180)],
    [north, latitude, METRES_PER_DEGREE],
  ];
  for (const row of particles)
    for (const [axis, middle, scale] of axes) {
      row[x + axis] = (row[x + axis] - middle) * scale;
      if (v !== undefined) row[v + axis] *= scale;
    }
  return [
    `projected longitude and latitude to metres east and north of ${longitude.toFixed(5)}, ${latitude.toFixed(5)}.`,
  ];
}
