// A shared pipe is one that runs on every argument of a handler: it stands on the application, the class or the method.
import { type PipeTransform, ValidationPipe } from '@nestjs/common';
import { type AnyFunction, type Class, isObject, sharedKey } from '../../../core/src/internal.js';
import { configOf, type NestModule, type Registration } from './container.js';
import { enhancersOf } from './enhancers.js';

/** A function with this key passes the patched pipes untouched. */
export const carried = sharedKey('ExecutionContext');

const hooked = new WeakSet<object>();

/** The shared pipes of a handler, short of the global ones that are made per request. */
export function sharedPipesOf(module: NestModule, type: Class, method: object): unknown[] {
  const local = localPipesOf(type, method).map((pipe) => module.injectables.get(pipe as Class)?.instance ?? pipe);
  return [...configOf(module).getGlobalPipes(), ...local];
}

/** Reads protected members. Undefined for a pipe that is no `ValidationPipe`. */
export function validationPipeSettings(pipe: unknown): { transforms: boolean; whitelists: boolean } | undefined {
  if (!(pipe instanceof ValidationPipe)) return undefined;
  return { transforms: Boolean(pipe['isTransformEnabled']), whitelists: Boolean(pipe['validatorOptions']?.whitelist) };
}

/** Patches each pipe instance that can meet the arguments of the handler. */
export function patchSharedPipes(module: NestModule, type: Class, method: object): void {
  for (const pipe of localPipesOf(type, method)) {
    const registration = module.injectables.get(pipe as Class);
    if (registration) patchPipesOf(registration);
    else patchPipe(pipe);
  }
  const config = configOf(module);
  afterEachCall(config, 'getGlobalPipes', (pipes) => pipes.forEach(patchPipe));
  afterEachCall(config, 'getGlobalRequestPipes', (registrations) => registrations.forEach(patchPipesOf));
}

function localPipesOf(type: Class, method: object): unknown[] {
  return [type, method].flatMap((target) => enhancersOf(target, 'pipe'));
}

function patchPipesOf(registration: Registration): void {
  afterEachCall(registration, 'getInstanceByContextId', (host) => patchPipe(host?.instance));
}

function patchPipe(pipe: unknown): void {
  if (!isObject(pipe)) return;
  const { transform } = pipe as Partial<PipeTransform>;
  if (typeof transform !== 'function' || hooked.has(transform)) return;
  replace(pipe, 'transform', function (this: unknown, ...args: Parameters<typeof transform>) {
    return typeof args[0] === 'function' && carried in args[0] ? args[0] : transform.apply(this, args);
  });
}

function afterEachCall<Key extends string, Target extends Record<Key, AnyFunction>>(
  target: Target,
  key: Key,
  observe: (result: ReturnType<Target[Key]>) => void,
): void {
  const original = target[key];
  if (hooked.has(original)) return;
  replace(target, key, (...args: never[]) => {
    const result = original.apply(target, args) as ReturnType<Target[Key]>;
    observe(result);
    return result;
  });
}

function replace(target: object, key: string, value: object): void {
  hooked.add(value);
  Reflect.defineProperty(target, key, { value, configurable: true, writable: true });
}
