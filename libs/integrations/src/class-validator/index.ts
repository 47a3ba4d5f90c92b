export { classValidatorRules } from './class-validator-rules.js';
export type { ClassValidatorOptions } from './options.js';
export { validationPipeOptions } from './pipe/validation-pipe-options.js';
