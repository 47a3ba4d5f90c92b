// What is assumed of Nest's pipes beyond its documented API. A shared pipe is one that runs on every argument of a
// handler: it stands on the application, the class or the method.
import type { PipeTransform } from '@nestjs/common';
import { type AnyFunction, type Class, isObject } from '../../../core/src/internal.js';
import { configOf, type NestModule, type Registration } from '../nest-internals/container.js';
import { type Method, methodsOf } from '../reflection/method-site.js';
import { isCarrier, transportOf } from './transport-argument.js';

const PIPES_KEY = '__pipes__';

const hooked = new WeakSet<object>();

/** The shared pipes of a handler, short of the global ones that are made per request. */
export function sharedPipesOf(module: NestModule, type: Class, method: Method): unknown[] {
  const local = localPipesOf(type, method).map((pipe) => module.injectables.get(pipe as Class)?.instance ?? pipe);
  return [...configOf(module).getGlobalPipes(), ...local];
}

/**
 * Outside HTTP, Nest would hand the argument that we add to the shared pipes too, and one that was written for the
 * payload would refuse every call. So each pipe instance that can meet that argument is taught to pass it on.
 */
export function keepCarrierFromPipes(module: NestModule, type: Class): void {
  for (const { method } of methodsOf(type)) {
    if ((transportOf(method) ?? 'http') === 'http') continue;
    for (const pipe of localPipesOf(type, method)) {
      const registration = module.injectables.get(pipe as Class);
      if (registration) patchPipesOf(registration);
      else patchPipe(pipe);
    }
    const config = configOf(module);
    afterEachCall(config, 'getGlobalPipes', (pipes) => pipes.forEach(patchPipe));
    afterEachCall(config, 'getGlobalRequestPipes', (registrations) => registrations.forEach(patchPipesOf));
  }
}

function localPipesOf(type: Class, method: Method): unknown[] {
  return [type, method].flatMap((target) => (Reflect.getMetadata(PIPES_KEY, target) ?? []) as unknown[]);
}

function patchPipesOf(registration: Registration): void {
  afterEachCall(registration, 'getInstanceByContextId', (host) => patchPipe(host?.instance));
}

function patchPipe(pipe: unknown): void {
  if (!isObject(pipe)) return;
  const { transform } = pipe as Partial<PipeTransform>;
  if (typeof transform !== 'function' || hooked.has(transform)) return;
  replace(pipe, 'transform', function (this: unknown, ...args: Parameters<typeof transform>) {
    return isCarrier(args[0]) ? args[0] : transform.apply(this, args);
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
