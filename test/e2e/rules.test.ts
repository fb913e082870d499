// Models with rules, walls, delays and networks, typed and watched.
import { expect, test } from 'vitest';
import { place, query } from '../support/cli';
import { soon, windowOn } from '../support/e2e';
import { mouse } from '../support/hands';

test("a network's file is picked, read, run and watched", async () => {
  const here = place();
  const window = await windowOn(here);
  const { page, field, button, pick, sees, choose, finished, go } = window;
  await pick('Change', 'A blank page');
  await mouse(window).type(
    field('Equations'),
    'scalar y = uniform(0, 1)\nperiodic y = 1\nnetwork A\nnext y = y + dt * sum_j(A * (y_j - y))',
  );
  await sees('Choose a file of its edges');
  here.write('ring.csv', Array.from({ length: 64 }, (_, i) => `${i},${(i + 1) % 64}`).join('\n'));
  await choose(here.path('ring.csv'));
  await button('Read its edges…').click();
  await sees('read as 64 undirected edges');
  await sees('The file of A as read · 64 rows');
  await button('Run').click();
  await finished();
  expect(query(here.db, 'SELECT length(partners) / 4 FROM networks')).toEqual([[128]]);
  await go('Watch');
  await pick('Choose an experiment', 'Experiment 1');
  await soon(() => page.locator('.scene canvas').count()).toBeGreaterThan(0);
  await page.waitForTimeout(1500);
});

test.each([
  [
    'Couzin',
    100,
    30,
    `# Couzin, Krause, James, Ruxton and Franks 2002
dimension 3
parameter ro = 3
parameter ra = 14
vector x = uniform(-4, 4)
vector v = unit(normal())
u = unit(x_j - x)
seen = dot(v, u) > cos(0.75 * pi)
away = -sum_j(u, r < 1)
social = unit(v + sum_j(v_j, r < ro and seen)) + unit(sum_j(u, r < ra and r >= ro and seen))
wish = unit(if(sum_j(1, r < 1) > 0, away, social))
turn = min(acos(clamp(dot(v, wish), -1, 1)), 0.7 * dt)
next v = unit(cos(turn) * v + sin(turn) * unit(wish - dot(wish, v) * v) + 0.02 * normal())
next x = x + 3 * dt * next(v)
observe polarisation = norm(mean(v))`,
  ],
  [
    'Helbing',
    60,
    30,
    `# Helbing and Molnár 1995
dimension 2
vector x = [uniform(0, 20), uniform(0.5, 4.5)]
vector v = 0
scalar way = if(index <= N / 2, 1, -1)
periodic x[1] = 20
wall [0, 0], [20, 0]
wall [0, 5], [20, 5]
wall circle([10, 2.5], 0.6)
dx/dt = v
dv/dt = ([1.34 * way, 0] - v) / 0.5 - sum_j(7 * exp(-r / 0.3) * unit(x_j - x), r < 2) - 50 * exp(-norm(toWall) / 0.2) * unit(toWall)
observe flow = mean(way * v[1])`,
  ],
  [
    'a delayed flock',
    40,
    10,
    `dimension 2
vector x = uniform(-1, 1)
vector v = normal()
dx/dt = v
dv/dt = mean_j((past(v_j, 0.5) - v) / sqrt(1 + past(r, 0.5)^2))`,
  ],
])('%s runs as typed, and is watched', async (name, particles, endTime, equations) => {
  const here = place();
  here.run({ name, model: { equations }, method: 'full', particles, endTime, dt: 0.02, replicates: 1 });
  expect(query(here.db, 'SELECT runs, failed FROM cases')).toEqual([[1, 0]]);
  const { page, go, field, pick, picture } = await windowOn(here);
  await go('Watch');
  await pick('Choose an experiment', name);
  const scene = async () => (await picture('.scene canvas')).image;
  const start = await scene();
  await field('Time').fill('100');
  await soon(async () => (await scene()) === start).toBe(false);
  await page.waitForTimeout(500);
});
