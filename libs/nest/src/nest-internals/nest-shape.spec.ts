import { createRequire } from 'node:module';
import { expect, it } from '@jest/globals';
import { ValidationPipe } from '@nestjs/common';
import { ApplicationConfig, ModuleRef } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { containerOf } from './container.js';
import { assertNestFits } from './nest-shape.js';
import { validationPipeSettings } from './pipes.js';

const { version } = createRequire(import.meta.url)('@nestjs/core/package.json');

it('accepts the installed Nest, and names its version and what is missing when it differs', async () => {
  const moduleRef = (await Test.createTestingModule({}).compile()).get(ModuleRef);
  expect(() => assertNestFits(moduleRef)).not.toThrow();

  const members = Object.getOwnPropertyNames(ApplicationConfig.prototype).filter((name) => name !== 'getGlobalFilters');
  const applicationConfig = Object.fromEntries(members.map((name) => [name, () => undefined]));
  const container = { applicationConfig, getModules: () => containerOf(moduleRef).getModules() };
  expect(() => assertNestFits({ container } as never)).toThrow(
    `does not fit Nest ${version}, which has changed ApplicationConfig.getGlobalFilters. `,
  );
  expect(() => assertNestFits({} as never)).toThrow('which has changed ModuleRef.container. ');
});

it("reads ValidationPipe's settings", () => {
  const pipes = [new ValidationPipe({ transform: true }), new ValidationPipe({ whitelist: true }), {}];
  expect(pipes.map(validationPipeSettings)).toEqual([
    { transforms: true, whitelists: false },
    { transforms: false, whitelists: true },
    undefined,
  ]);
});
