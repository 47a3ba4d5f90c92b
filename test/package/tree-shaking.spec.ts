import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, it } from '@jest/globals';
import { buildSync, type Platform } from 'esbuild';
import { builtInMessages } from '../../libs/core/src/messages/locales/index.js';
import { checkout, minutes, run } from './workspace.js';

beforeAll(() => void run(checkout, 'npm', 'run', 'build'), 5 * minutes);

/** What an application's bundle holds for these imports from /core, with its dependencies and its peer. */
function bundleOf(names: string, platform: Platform = 'browser') {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: `export ${names} from './dist/esm/core/src/index.js';`, resolveDir: checkout },
    bundle: true,
    minify: true,
    format: 'iife',
    globalName: 'core',
    platform,
    metafile: true,
    write: false,
  });
  const [{ text }] = outputFiles;
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  return { text, packages: [...new Set(inputs.flatMap((path) => /node_modules\/([^/]+)/.exec(path)?.[1] ?? []))] };
}

const withValidator = (constraint: string, platform?: Platform) =>
  bundleOf(`{ createValidator, ${constraint} }`, platform);

/** Runs a script after a bundle in a process of its own, since copies of the package share their state. */
function resultOf(bundle: string, script: string): unknown {
  const file = join(checkout, 'dist/bundle-test.cjs');
  writeFileSync(file, `${bundle}\nconsole.log(JSON.stringify((() => { ${script} })()));`);
  try {
    return JSON.parse(run(checkout, process.execPath, file));
  } finally {
    rmSync(file);
  }
}

it('bundles only the built-ins that are imported', () => {
  const names = ['Assert', 'Email', 'Iban', 'Jwt', 'Min', 'Mod11Check', 'NotBlank', 'Past', 'TimeZone', 'Trim', 'Uuid'];
  const contents = (constraint: string) => {
    const { text, packages } = withValidator(constraint);
    return { defined: names.filter((name) => text.includes(`"${name}"`)), packages: packages.sort() };
  };
  expect(contents('NotBlank')).toEqual({ defined: ['NotBlank'], packages: ['reflect-metadata'] });
  expect(contents('Iban')).toEqual({ defined: ['Iban'], packages: ['reflect-metadata', 'validator'] });
});

it('bundles what toJsonSchema needs only with it', () => {
  const hasIt = (imported: string) => withValidator(imported).text.includes('additionalProperties');
  expect(['toJsonSchema', 'NotBlank'].map(hasIt)).toEqual([true, false]);
});

it.each([
  ['browser', false],
  ['node', true],
] as const)('validates and translates when bundled for the platform %s', (platform, generatesCode) => {
  const { text } = withValidator('Email', platform);
  const script = `
    class User {}
    core.Email()(User.prototype, 'email');
    const user = Object.assign(new User(), { email: 'no' });
    return ['en', 'de-AT', 'ja'].map((locale) => core.createValidator().validateSync(user, { locale })[0].message);`;
  expect(resultOf(text, script)).toEqual(['en', 'de', 'ja'].map((locale) => builtInMessages[locale].Email));
  expect(text.includes('return function validate(')).toBe(generatesCode);
  expect(text).not.toContain(builtInMessages.it.Iban);
});

it('has every translation when all is imported', () => {
  // Only declared types report `Required`, and they need the module.
  const tables = Object.entries(builtInMessages).map(([locale, { Required: _, ...table }]) => [locale, table] as const);
  const script = `
    const tables = ${JSON.stringify(Object.fromEntries(tables))};
    class Probe {}
    core.NotNull()(Probe.prototype, 'value');
    const interpolate = (_, { lookup, locale }) => JSON.stringify(Object.keys(tables[locale]).map((key) => [key, lookup(key)]));
    const validator = core.createValidator({ messageInterpolator: { interpolate } });
    return Object.keys(tables).map((locale) => JSON.parse(validator.validateSync(new Probe(), { locale })[0].message));`;
  expect(resultOf(bundleOf('*').text, script)).toEqual(tables.map(([, table]) => Object.entries(table)));
});

it('keeps NotBlank and createValidator to 80 KB gzipped in a browser', () => {
  expect(gzipSync(withValidator('NotBlank').text).length).toBeLessThanOrEqual(80 * 1024);
});
