// Runs one limit case and prints its outcome, its time, and how far it raised the peak memory of the process.
import { limitCases } from './cases.js';

const [name = '', scale = '1'] = process.argv.slice(2);
const prepare = limitCases[name];
if (!prepare) throw new Error(`There is no limit case "${name}"`);

await prepare(0.001)();
const call = prepare(Number(scale));
globalThis.gc?.();
const before = process.resourceUsage().maxRSS;
const start = performance.now();
const outcome = await call();
const ms = performance.now() - start;
console.log(JSON.stringify({ ...outcome, ms, megabytes: (process.resourceUsage().maxRSS - before) / 1024 }));
