// A real one-node Slurm cluster on loopback, in a private folder.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { expect, vi } from 'vitest';

export const MAX_ARRAY_SIZE = 4;

async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export async function startSlurm() {
  const folder = mkdtempSync(join(tmpdir(), 'slurm-'));
  chmodSync(folder, 0o755);
  const at = (name) => join(folder, name);
  const [host, { username }] = [hostname().split('.')[0], userInfo()];
  for (const name of ['state', 'spool']) mkdirSync(at(name));
  writeFileSync(
    at('slurm.conf'),
    `
ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${await freePort()}
SlurmdPort=${await freePort()}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=${at('munge.sock')}
SlurmUser=${username}
SlurmdUser=${username}
StateSaveLocation=${at('state')}
SlurmdSpoolDir=${at('spool')}
SlurmctldPidFile=${at('slurmctld.pid')}
SlurmdPidFile=${at('slurmd.pid')}
SlurmctldLogFile=${at('slurmctld.log')}
SlurmdLogFile=${at('slurmd.log')}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
MaxArraySize=${MAX_ARRAY_SIZE}
NodeName=${host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes=ALL Default=YES State=UP
PartitionName=short Nodes=ALL MaxTime=5 State=UP
`,
  );
  const env = { SLURM_CONF: at('slurm.conf'), PATH: `${process.env.PATH}:/usr/sbin` };
  const options = { env: { ...process.env, ...env }, encoding: 'utf8' };
  const daemons = [];
  const daemon = (command, ...args) => daemons.unshift(spawn(command, args, { ...options, stdio: 'ignore' }));
  const run = (command, ...args) => spawnSync(command, args, options).stdout.trim();
  async function stop() {
    if (daemons.length === 3) run('scancel', `--user=${username}`);
    for (const child of daemons) if (child.kill()) await new Promise((resolve) => child.on('exit', resolve));
    rmSync(folder, { recursive: true, force: true });
  }

  try {
    execFileSync('mungekey', ['-c', '-k', at('munge.key')], options);
    daemon(
      'munged',
      '-F',
      '-f',
      `--key-file=${at('munge.key')}`,
      `--socket=${at('munge.sock')}`,
      `--pid-file=${at('munge.pid')}`,
      `--seed-file=${at('munge.seed')}`,
    );
    await vi.waitUntil(() => existsSync(at('munge.sock')), { timeout: 30_000 });
    daemon('slurmctld', '-D');
    daemon('slurmd', '-D');
    await vi.waitFor(() => expect(run('sinfo', '-h', '-p', 'main', '-o', '%t')).toBe('idle'), {
      timeout: 60_000,
      interval: 300,
    });
  } catch (error) {
    for (const log of ['slurmctld.log', 'slurmd.log'])
      if (existsSync(at(log))) console.error(readFileSync(at(log), 'utf8'));
    await stop();
    throw error;
  }
  return { env, run, stop };
}
