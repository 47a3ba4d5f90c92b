// The milliseconds of `nest build` for 200 DTOs and 200 controllers, with the plugin or without.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const hasPlugin = process.argv[2] === 'plugin';
const project = new URL('project/', import.meta.url);
const indices = Array.from({ length: 200 }, (_, index) => index);

const dto = (n: number): string => `import { Email, Min, NotEmpty, Size } from 'nestjs-method-validation';
import type { Dto${n >> 1} as Parent } from './dto${n >> 1}.js';
export interface Address${n} { street: string; city: string; zip?: string }
export class Dto${n} {
  @Min(1) id!: number;
  @Size({ max: 60 }) name!: string;
  @Email() email?: string;
  status!: 'open' | 'paid' | 'state${n}';
  createdAt!: Date;
  address!: Address${n} | null;
  @NotEmpty() related!: Parent[];
  labels?: Record<string, string>;
}`;

const controller = (n: number): string => `import { Body, Controller, Get, Param, Patch, Post } from '@nestjs/common';
import { Positive, Validated } from 'nestjs-method-validation';
import { Dto${n} } from './dto${n}.js';
@Controller('things${n}')
@Validated()
export class Controller${n} {
  @Get(':id') find(@Param('id') @Positive() id: number): number { return id; }
  @Post() add(@Body() dto: Dto${n}): Dto${n} { return dto; }
  @Patch(':id') change(@Param('id') id: number, @Body() patch: Partial<Dto${n}>): object { return { id, ...patch }; }
}`;

/** As `nest new` sets them. */
const compilerOptions = {
  ...{ module: 'nodenext', target: 'ES2023', rootDir: 'src', outDir: 'dist', types: ['node'], skipLibCheck: true },
  ...{ strict: true, isolatedModules: true, declaration: true, sourceMap: true, incremental: true },
  ...{ experimentalDecorators: true, emitDecoratorMetadata: true },
};

const files = {
  'package.json': JSON.stringify({ type: 'module' }),
  'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
  'nest-cli.json': JSON.stringify({ compilerOptions: { plugins: hasPlugin ? ['nestjs-method-validation'] : [] } }),
  'src/declared-types.ts': "export { declaredTypes } from 'nestjs-method-validation/declared-types';",
  'src/app.module.ts': `import { Module } from '@nestjs/common';
import { ValidationModule } from 'nestjs-method-validation';
import { declaredTypes } from './declared-types.js';
${indices.map((n) => `import { Controller${n} } from './controller${n}.js';`).join('\n')}
@Module({ imports: [ValidationModule.forRoot({ declaredTypes })], controllers: [${indices.map((n) => `Controller${n}`).join()}] })
export class AppModule {}`,
  ...Object.fromEntries(indices.map((n) => [`src/dto${n}.ts`, dto(n)])),
  ...Object.fromEntries(indices.map((n) => [`src/controller${n}.ts`, controller(n)])),
};

rmSync(project, { recursive: true, force: true });
mkdirSync(new URL('src', project), { recursive: true });
for (const [name, text] of Object.entries(files)) writeFileSync(new URL(name, project), text);

const nest = fileURLToPath(import.meta.resolve('@nestjs/cli/bin/nest.js'));
const start = performance.now();
execFileSync(process.execPath, [nest, 'build'], { cwd: project, stdio: ['ignore', 'ignore', 'inherit'] });
const ms = performance.now() - start;

const listed = readFileSync(new URL('dist/declared-types.js', project), 'utf8').match(/\bload:/g)?.length ?? 0;
if (listed !== (hasPlugin ? 2 * indices.length : 0)) throw new Error(`The table lists ${listed} classes.`);
rmSync(project, { recursive: true });
console.log(JSON.stringify({ ms }));
