import { Test } from '@nestjs/testing';
import { ValidationModule, type ValidationModuleOptions, Validator } from 'nestjs-method-validation';

export async function start(options: ValidationModuleOptions, metadata = {}) {
  const imports = [ValidationModule.forRoot({ strict: true, ...options })];
  const module = await Test.createTestingModule({ imports, ...metadata }).compile();
  module.useLogger(false);
  return module.init();
}

export async function validatorWith(declaredTypes, options: ValidationModuleOptions = {}) {
  return (await start({ declaredTypes, ...options })).get(Validator);
}
