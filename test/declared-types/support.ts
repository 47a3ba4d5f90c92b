import { Test } from '@nestjs/testing';
import {
  ConstraintViolationException,
  ValidationModule,
  type ValidationModuleOptions,
  Validator,
} from 'nestjs-method-validation';

export async function start(options: ValidationModuleOptions, metadata = {}) {
  const imports = [ValidationModule.forRoot({ strict: true, ...options })];
  const module = await Test.createTestingModule({ imports, ...metadata }).compile();
  module.useLogger(false);
  return module.init();
}

export async function validatorWith(declaredTypes, options: ValidationModuleOptions = {}) {
  return (await start({ declaredTypes, ...options })).get(Validator);
}

/** The violations of a call, as "path:code". */
export async function refusals(call: () => unknown) {
  try {
    await call();
    return [];
  } catch (error) {
    if (!(error instanceof ConstraintViolationException)) throw error;
    return error.violations.map(({ path, code }) => `${path}:${code}`);
  }
}
