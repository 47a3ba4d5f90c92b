import { jest } from '@jest/globals';

// nestjs-cls is CommonJS, and jest on Node 20 cannot require Nest's ES modules for it. Import this file first.
for (const path of [
  'common',
  'core',
  'core/injector/injector',
  'core/errors/exceptions/unknown-dependencies.exception',
]) {
  const module = await import(`@nestjs/${path}`);
  jest.doMock(`@nestjs/${path}`, () => module);
}
