import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { checkout, minutes, run, Workspace } from './workspace.js';

const workspace = new Workspace();
let tarball: string;

beforeAll(() => void (tarball = workspace.pack()), 5 * minutes);
afterAll(() => workspace.remove());

const fault = (...errors: object[]) => ({ status: 400, type: 'application/problem+json', body: { errors } });

/** What `tryService` in the template reports. */
const expected = {
  directCall: 'price.quantity: must be greater than or equal to 1',
  valid: { status: 201, body: { shop: 7, total: 6 } },
  badPath: fault({ path: 'shop', in: 'path', code: 'Type' }),
  badBody: fault({ path: 'lines[0].quantity', pointer: '#/lines/0/quantity', code: 'Min' }),
  refusedByService: fault({ path: 'sku', code: 'InCatalogue', message: 'anvil is not in the catalogue' }),
};

const refusedAndAccepted = [['Min'], { isOrder: true }];

/** What `try-hooks.ts` in the template reports, part by part. */
const hooked = {
  validated: { message: refusedAndAccepted, gateway: refusedAndAccepted },
  stripped: [{ qty: 1 }, { qty: 1 }],
  underCatchAll: ['Min'],
  unused: { order: ['put', 'get'], sseStatus: 403 },
  context: 'take.qty: must be greater than or equal to 1',
};

describe.each([
  { major: 12, format: 'ESM' },
  { major: 11, format: 'CommonJS', early: '11.0.5' },
  { major: 10, format: 'CommonJS', early: '10.0.0' },
])('a new Nest $major project in $format', ({ major, early }) => {
  let project: string;

  beforeAll(() => {
    project = workspace.install(['service', `nest-${major}`], '--ignore-scripts', tarball);
    cpSync(join(checkout, 'test/container'), join(project, 'test/container'), { recursive: true });
  }, 10 * minutes);

  function runJest(spec: string) {
    const { numPassedTests, numTotalTests } = JSON.parse(run(project, 'npm', '-s', 'test', '--', '--json', spec));
    expect(numPassedTests).toBe(numTotalTests);
    return numPassedTests;
  }

  it('type-checks, validates a service and answers requests under node', () => {
    run(project, 'npm', 'run', 'build');
    expect(JSON.parse(run(project, 'node', 'dist/main.js'))).toMatchObject(expected);
  });

  it('does so under its own jest', () => {
    expect(runJest('test/service.spec.ts')).toBe(1);
  });

  it('validates every kind of provider', () => {
    expect(runJest('test/container/provider-kinds.spec.ts')).toBeGreaterThan(10);
  });

  it(
    'answers as its ValidationPipe does under validationPipeOptions',
    () => {
      const packages =
        major === 12 ? ['class-validator', '@nestjs/mapped-types'] : ['class-validator@0.14', '@nestjs/mapped-types@2'];
      run(
        project,
        'npm',
        'install',
        '--no-audit',
        '--no-fund',
        '--prefer-offline',
        '--ignore-scripts',
        'class-transformer',
        ...packages,
      );
      cpSync(join(checkout, 'test/validation-pipe'), join(project, 'test/validation-pipe'), { recursive: true });
      expect(runJest('test/validation-pipe/differential.spec.ts')).toBeGreaterThan(10);
    },
    5 * minutes,
  );

  if (major === 11) {
    it('does the same when swc compiles it', () => {
      run(project, 'npm', 'run', 'build:swc');
      expect(JSON.parse(run(project, 'node', 'dist-swc/main.js'))).toMatchObject(expected);
    });
  }

  // These come last, since they change the project's packages.
  describe('with microservices and gateways', () => {
    const tryHooks = (...parts: string[]) => JSON.parse(run(project, 'node', 'dist/try-hooks.js', ...parts));

    function installNest(version: string, ...others: string[]) {
      const nest = ['common', 'core', 'microservices', 'platform-express', 'platform-ws', 'websockets'];
      const flags = ['--no-audit', '--no-fund', '--prefer-offline', '--ignore-scripts', '--legacy-peer-deps'];
      run(project, 'npm', 'install', ...flags, ...nest.map((name) => `@nestjs/${name}@${version}`), ...others);
    }

    beforeAll(() => {
      installNest(String(major), 'ws@8', '@types/ws@8');
      cpSync(join(checkout, 'test/package/projects/hooks'), project, { recursive: true });
      run(project, 'npm', 'run', 'build');
    }, 5 * minutes);

    it('checks their input, and changes nothing for an application that uses no validation', () => {
      expect(tryHooks(...Object.keys(hooked))).toEqual(hooked);
    });

    it('checks their input where each has its own copy of @nestjs/core', () => {
      const nest = join(project, 'node_modules/@nestjs');
      const copies = ['microservices', 'websockets'].map((name) => join(nest, name, 'node_modules/@nestjs/core'));
      for (const copy of copies) cpSync(join(nest, 'core'), copy, { recursive: true });
      try {
        expect(tryHooks('validated')).toEqual({ validated: hooked.validated });
      } finally {
        for (const copy of copies) rmSync(copy, { recursive: true });
      }
    });

    if (early) {
      it(
        `does the same on Nest ${early}`,
        () => {
          installNest(early);
          expect(tryHooks(...Object.keys(hooked))).toEqual(hooked);
        },
        5 * minutes,
      );
    }
  });
});
