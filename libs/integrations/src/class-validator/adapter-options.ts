import type { ValidationPipeOptions } from '@nestjs/common';
import type { ClassValidatorOptions } from './options.js';

export interface AdapterOptions extends ClassValidatorOptions {
  /** Set by `validationPipeOptions`: class-validator's decorators then mean what they mean under this pipe. */
  readonly pipe?: ValidationPipeOptions;
  /** See `Adapter.replacesPipe`. */
  readonly replacesPipe?: boolean;
}

/** Whether the options let a value pass every decorator but `@IsDefined`. */
export function isSkipped(value: unknown, options: ValidationPipeOptions | undefined): boolean {
  if (!options || (value !== undefined && value !== null)) return false;
  const ofItsKind = value === null ? options.skipNullProperties : options.skipUndefinedProperties;
  return options.skipMissingProperties === true || ofItsKind === true;
}
