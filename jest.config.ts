/**
 * `npm run typecheck` checks this file, so jest need not do so at each start.
 * @jest-config-loader-options {"transpileOnly": true, "skipProject": true, "compilerOptions": {"module": "commonjs", "moduleResolution": "bundler"}}
 */
import { availableParallelism, totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import type { Config } from 'jest';

const otherPackages = ['<rootDir>/apps/bench/', '<rootDir>/test/package/projects/'];

const project = (displayName: string, testMatch: string[], modules: Record<string, string> = {}): Config => ({
  displayName,
  testMatch: testMatch.map((pattern) => (pattern.startsWith('!') ? pattern : `<rootDir>/${pattern}`)),
  testEnvironment: '<rootDir>/test/support/sandbox/environment.mjs',
  resolver: '<rootDir>/test/support/sandbox/resolver.cjs',
  runtime: '<rootDir>/test/support/sandbox/runtime.cjs',
  setupFiles: ['<rootDir>/test/support/no-console-warnings.ts'],
  extensionsToTreatAsEsm: ['.ts'],
  modulePathIgnorePatterns: ['<rootDir>/dist/', ...otherPackages],
  transform: {
    'apps/notifications/src/declared-types\\.ts$': '<rootDir>/test/support/declared-types-transformer.mjs',
    '\\.ts$': ['ts-jest', { useESM: true, tsconfig: '<rootDir>/test/tsconfig.json' }],
  },
  moduleNameMapper: {
    '^nestjs-method-validation$': '<rootDir>/libs/nest/src/index.ts',
    '^nestjs-method-validation/core$': '<rootDir>/libs/core/src/index.ts',
    '^nestjs-method-validation/(.+)$': '<rootDir>/libs/integrations/src/$1/index.ts',
    // The same code in one file, instead of more than 200.
    '^rxjs$': '<rootDir>/node_modules/rxjs/dist/bundles/rxjs.umd.js',
    '^rxjs/operators$': '<rootDir>/test/support/sandbox/rxjs-operators.cjs',
    '^typescript$': '<rootDir>/test/support/sandbox/typescript.cjs',
    ...modules,
    // Fastify does not import under jest with its nested copy.
    '^path-to-regexp$': '<rootDir>/node_modules/path-to-regexp',
  },
});

/** The build rewrites source, so these tests run against its output too. */
const built: Config = {
  ...project('built', ['test/{scenarios,handlers,verdicts}/**/*.spec.ts'], {
    '^nestjs-method-validation$': '<rootDir>/dist/esm/nest/src/index.js',
    '^nestjs-method-validation/core$': '<rootDir>/dist/esm/core/src/index.js',
    '^nestjs-method-validation/(.+)$': '<rootDir>/dist/esm/integrations/src/$1/index.js',
  }),
  modulePathIgnorePatterns: otherPackages,
};

const config: Config = {
  testTimeout: 60_000,
  // By default jest leaves one core idle, which is half of a small machine.
  maxWorkers: '100%',
  // Node 20 never frees the ES modules of a finished spec file, so workers are replaced. Each new one starts cold.
  workerIdleMemoryLimit: Math.round(
    Math.min(getHeapStatistics().heap_size_limit * 0.6, totalmem() / availableParallelism() / 2),
  ),
  collectCoverageFrom: ['libs/**/*.ts', '!**/*.spec.ts'],
  coverageReporters: ['text-summary', 'lcov'],
  coverageThreshold: { global: { branches: 90 } },
  projects: [
    project('compiled', ['{libs,apps,test}/**/*.spec.ts', '!**/test/{conformance,brokers,package}/**']),
    // The behaviour tests once more, as on a runtime that forbids code generation.
    project(
      'interpreted',
      ['libs/core/**/*.spec.ts', 'test/{scenarios,methods,handlers,verdicts}/**/*.spec.ts', '!**/compiler/**'],
      {
        '/code-generation\\.js$': '<rootDir>/test/support/no-code-generation.ts',
      },
    ),
    built,
    project('conformance', ['test/conformance/**/*.spec.ts']),
    project('brokers', ['test/brokers/**/*.spec.ts']),
    project('package', ['test/package/*.spec.ts']),
  ],
};

export default config;
