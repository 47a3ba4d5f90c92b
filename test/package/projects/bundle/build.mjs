// Bundles the compiled application, with its packages, as CommonJS and as an ES module.
import { buildSync } from 'esbuild';

const options = { entryPoints: ['dist/main.js'], bundle: true, platform: 'node', keepNames: true, logLevel: 'error' };
const external = ['@nestjs/microservices', '@nestjs/websockets', 'class-transformer', 'class-validator'];
const js = "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);";

buildSync({ ...options, external, format: 'cjs', outfile: 'out/main.cjs' });
buildSync({ ...options, external, format: 'esm', outfile: 'out/main.mjs', banner: { js } });
