// The milliseconds of the `types` step where 120 handlers take Prisma's input types for a schema of 30 related models.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const project = new URL('prisma-project/', import.meta.url);
const models = Array.from({ length: 30 }, (_, index) => index);
const inputs = ['CreateInput', 'UpdateInput', 'WhereInput', 'FindManyArgs'];

/** Every model can reach every other. */
const parentsOf = (n: number): number[] => [...new Set([n + 1, 7 * n + 3].map((other) => other % models.length))];

const model = (n: number): string => `model Model${n} {
  id Int @id @default(autoincrement())
  name String @unique
  note String?
  price Decimal
  views BigInt?
  details Json?
  image Bytes?
  tags String[]
  status Status @default(OPEN)
  createdAt DateTime @default(now())
  ${parentsOf(n)
    .flatMap((parent) => [
      `parent${parent} Model${parent}? @relation("${n}-${parent}", fields: [parent${parent}Id], references: [id])`,
      `parent${parent}Id Int?`,
    ])
    .join('\n')}
  ${models
    .filter((child) => parentsOf(child).includes(n))
    .map((child) => `children${child} Model${child}[] @relation("${child}-${n}")`)
    .join('\n')}
}`;

const controller = (n: number): string => `@Controller('models${n}') @Validated() export class Controller${n} {
  ${inputs.map((input) => `@Post('${input}') take${input}(@Body() body: Prisma.Model${n}${input}): void {}`).join('\n')}
}`;

const compilerOptions = {
  ...{ module: 'nodenext', target: 'ES2023', rootDir: 'src', outDir: 'dist', types: ['node'], skipLibCheck: true },
  ...{ strict: true, experimentalDecorators: true, emitDecoratorMetadata: true },
};

const files = {
  'package.json': JSON.stringify({ type: 'module' }),
  'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
  'schema.prisma': [
    'generator client {\nprovider = "prisma-client"\noutput = "src/generated"\n}',
    'datasource db {\nprovider = "postgresql"\n}',
    'enum Status {\nOPEN\nPAID\n}',
    ...models.map(model),
  ].join('\n'),
  'src/declared-types.ts': "export { declaredTypes } from 'nestjs-method-validation/declared-types';",
  'src/controllers.ts': `import { Body, Controller, Post } from '@nestjs/common';
import { Validated } from 'nestjs-method-validation';
import type { Prisma } from './generated/client.js';
${models.map(controller).join('\n')}`,
};

rmSync(project, { recursive: true, force: true });
mkdirSync(new URL('src', project), { recursive: true });
for (const [name, text] of Object.entries(files)) writeFileSync(new URL(name, project), text);

// With these Prisma sends no telemetry and downloads no migration engine, which `generate` does not use.
const env = { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };
const run = (...args: string[]): unknown => execFileSync(process.execPath, args, { cwd: project, env, stdio: 'pipe' });
const { resolve } = createRequire(import.meta.url);
run(resolve('prisma/build/index.js'), 'generate');
run(resolve('typescript/bin/tsc'), '--noCheck');

const start = performance.now();
run(fileURLToPath(new URL('../../../../dist/esm/tooling/src/bin.js', import.meta.url)), 'types');
const ms = performance.now() - start;

const types = readFileSync(new URL('dist/declared-types.js', project), 'utf8').match(/\bkind:/g)?.length ?? 0;
if (types < 1000) throw new Error(`The table has ${types} types.`);
rmSync(project, { recursive: true });
console.log(JSON.stringify({ ms, types }));
