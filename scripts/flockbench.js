#!/usr/bin/env node
import { prepareCheckout } from './lib/checkout.js';
import { openWindow, runCommand } from './lib/launch.js';

const args = process.argv.slice(2);
const onlyDatabase = (args.length === 2 && args[0] === '--db') || (args.length === 1 && args[0].startsWith('--db='));

prepareCheckout();
await (args.length === 0 || onlyDatabase ? openWindow(args) : runCommand(args));
