// A shared pipe is one that runs on every argument of a handler: it is global, or on the class or the method.
import { type ArgumentMetadata, type PipeTransform, ValidationPipe } from '@nestjs/common';
import type { Class } from '../../../core/src/internal.js';
import { configOf, moduleRefOf, type NestModule } from './container.js';
import { enhancersOf } from './enhancers.js';
import { patchMethod } from './hooks/patch-method.js';

/** The shared pipes of a handler, except the global ones that are request-scoped. */
export function sharedPipesOf(module: NestModule, type: Class, method: object): unknown[] {
  return [...configOf(moduleRefOf(module)).getGlobalPipes(), ...localPipesOf(module, type, method)];
}

/** The pipes that `@UsePipes` put on the class and the method. */
export function localPipesOf(module: NestModule, type: Class, method: object): unknown[] {
  return [type, method]
    .flatMap((target) => enhancersOf(target, 'pipe'))
    .map((pipe) => module.injectables.get(pipe as Class)?.instance ?? pipe);
}

/** The global pipes. A request-scoped one is given as its registration. */
export function globalPipesOf(module: NestModule): unknown[] {
  const config = configOf(moduleRefOf(module));
  return [...config.getGlobalPipes(), ...config.getGlobalRequestPipes()];
}

/** Adds a global pipe that runs last, even after those that `useGlobalPipes` adds later. */
export function addLastGlobalPipe(module: NestModule, pipe: PipeTransform): void {
  patchMethod<[], PipeTransform[]>(configOf(moduleRefOf(module)), 'getGlobalPipes', (getOthers) => [
    ...getOthers(),
    pipe,
  ]);
}

/** `ValidationPipe` with the protected members that it has in Nest 10, 11 and 12. The types are class-validator's. */
export interface OpenValidationPipe<Options, Validate> {
  readonly validatorOptions: Options;
  readonly validate: Validate;
  transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown>;
  toValidate(metadata: ArgumentMetadata): boolean;
}

/** Reads protected members. Undefined for a pipe that is not a `ValidationPipe`. */
export function validationPipeSettings(pipe: unknown): { transforms: boolean; whitelists: boolean } | undefined {
  if (!(pipe instanceof ValidationPipe)) return undefined;
  return { transforms: Boolean(pipe['isTransformEnabled']), whitelists: Boolean(pipe['validatorOptions']?.whitelist) };
}
