import type { ValidationPipeOptions } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import { validate } from 'class-validator';
import { sharedKey } from '../../../../core/src/internal.js';
import type { ValidationModuleOptions } from '../../../../nest/src/index.js';
import type { PipeReplacementFactory } from '../../../../nest/src/internal.js';
import { adapterWith } from '../class-validator-rules.js';
import type { ClassValidatorOptions } from '../options.js';
import { Replacement } from './replacement.js';

const honoured = new Set(
  `transform transformOptions whitelist forbidNonWhitelisted forbidUnknownValues skipMissingProperties skipNullProperties
  skipUndefinedProperties groups always strictGroups stopAtFirstError dismissDefaultMessages validationError
  enableDebugMessages exceptionFactory errorHttpStatusCode errorFormat disableErrorMessages maxErrorMessagesLength
  validateCustomDecorators validatorPackage transformerPackage`.split(/\s+/),
);

/**
 * Module options that take the place of a global `ValidationPipe` with these options. Clients get the same answers and
 * handlers the same values, and an argument that has any of our decorators is bound and checked by them.
 * The second argument takes `eachTakesObject`, as `classValidatorRules` does.
 * @example `ValidationModule.forRoot({ ...validationPipeOptions({ whitelist: true, transform: true }), strict: '0.3' })`
 */
export function validationPipeOptions(
  options: ValidationPipeOptions = {},
  { eachTakesObject }: Pick<ClassValidatorOptions, 'eachTakesObject'> = {},
): ValidationModuleOptions {
  const pipe = { ...options };
  refuseUnsupported(pipe);
  const { always, strictGroups, whitelist, forbidNonWhitelisted, errorHttpStatusCode: status = 400 } = pipe;
  const createReplacement: PipeReplacementFactory = (tools) => new Replacement(tools, pipe);
  return {
    ruleSources: [adapterWith({ always, strictGroups, eachTakesObject, pipe, replacesPipe: true })],
    validateHandlers: 'all',
    unknownProperties: { input: whitelist ? (forbidNonWhitelisted ? 'reject' : 'strip') : 'keep' },
    format: 'nest',
    // The pipe accepts a 5xx status too, but the module's `status` must be from 400 to 499.
    ...(status >= 400 && status < 500 && { status }),
    [sharedKey('PipeReplacement')]: createReplacement,
  };
}

function refuseUnsupported(options: ValidationPipeOptions): void {
  const refuse = (name: string, remedy: string): never => {
    throw new TypeError(`validationPipeOptions: the option "${name}" cannot be honoured. ${remedy}.`);
  };
  const { expectedType, validatorPackage, transformerPackage } = options;
  if (expectedType) refuse('expectedType', 'Give it to a ValidationPipe on the parameters that it is meant for');
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && !honoured.has(name)) refuse(name, 'Check its spelling and its place, or drop it');
  }
  if (validatorPackage && validatorPackage.validate !== validate) {
    refuse('validatorPackage', 'Only the installed class-validator is supported');
  }
  if (transformerPackage && transformerPackage.plainToInstance !== plainToInstance) {
    refuse('transformerPackage', 'Only the installed class-transformer is supported');
  }
}
