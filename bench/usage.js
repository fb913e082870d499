// Loaded before a command, to report its peak memory in kilobytes, and its processor seconds in all and on the main thread.
import { isMainThread } from 'node:worker_threads';

const seconds = (/** @type {NodeJS.CpuUsage} */ { user, system }) => (user + system) / 1e6;

if (isMainThread)
  process.on('exit', () =>
    console.error(
      `usage ${process.resourceUsage().maxRSS} ${seconds(process.cpuUsage())} ${seconds(process.threadCpuUsage())}`,
    ),
  );
