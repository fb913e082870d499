// Loaded before a command, to report its peak memory in kilobytes, all threads together.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) process.on('exit', () => console.error(`peak ${process.resourceUsage().maxRSS}`));
