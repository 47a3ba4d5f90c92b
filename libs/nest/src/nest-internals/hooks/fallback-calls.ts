// @nestjs/microservices and @nestjs/websockets may load a second copy of @nestjs/core, which our patch does not reach.
// So their handlers carry an interceptor that takes calls without the patch. The patch removes that interceptor from
// each handler that it has hooked, so it costs nothing in an ordinary installation.
import { AsyncLocalStorage } from 'node:async_hooks';
import { type CallHandler, type ExecutionContext, Logger, type NestInterceptor, type Type } from '@nestjs/common';
import { Observable, tap } from 'rxjs';
import { getOrCreate, once, sharedKey } from '../../../../core/src/internal.js';
import { addLastInterceptor, enhancersOf, type Listener, methodNamesOf } from '../enhancers.js';
import { decoratedParametersOf } from '../parameters.js';
import type { Callback, CallInterceptor, Endpoint } from './handler-calls.js';
import { misfit } from './misfit.js';

/** A call that has passed the interceptor, and is on its way through the pipes. */
interface AwaitedCall {
  readonly context: ExecutionContext;
  isTaken: boolean;
}

const fallbackKey = sharedKey('FallbackInterceptor');
const PACKAGES: Record<string, string | undefined> = { rpc: '@nestjs/microservices', ws: '@nestjs/websockets' };

export function isFallback(interceptor: object): boolean {
  return fallbackKey in interceptor;
}

export class FallbackCalls {
  private readonly awaited = new AsyncLocalStorage<AwaitedCall | undefined>();
  private readonly hooks = new WeakSet<object>();
  private readonly endpoints = new WeakMap<object, Map<string, Endpoint>>();
  private readonly missed = new WeakSet<object>();

  /** The last interceptor of a method, so that no other can lose the async context before the handler is called. */
  private readonly onMethod = fallback((context, next) => this.intercept(context, next, true));
  /** The interceptor for a function that replaces the method and lacks its metadata. */
  private readonly onClass = fallback((context, next) => {
    const last = enhancersOf(context.getHandler(), 'interceptor').at(-1);
    return last && isFallback(last) ? next.handle() : this.intercept(context, next, !last);
  });

  private readonly warnings = new Map(
    Object.entries(PACKAGES).map(([type, name]) => [type, once(() => warnOfSecondCopy(name))]),
  );

  constructor(private readonly interceptor: CallInterceptor) {}

  addTo({ type, handlers }: Listener): void {
    const add = (target: object, interceptor: NestInterceptor): void => {
      if (!enhancersOf(target, 'interceptor').some(isFallback)) addLastInterceptor(target, interceptor);
    };
    add(type, this.onClass);
    for (const handler of handlers) add(handler, this.onMethod);
  }

  private intercept(context: ExecutionContext, next: CallHandler, isInnermost: boolean): Observable<unknown> {
    const warn = this.warnings.get(context.getType());
    if (!warn) return next.handle();
    warn();
    const callback = context.getHandler() as Callback;
    if (this.missed.has(callback) || !this.hook(callback)) throw misfitAt(context);
    return new Observable((subscriber) => {
      const call: AwaitedCall = { context, isTaken: false };
      const assertTaken = (): void => {
        if (call.isTaken || !isInnermost) return;
        this.missed.add(callback);
        throw misfitAt(context);
      };
      const checked = tap({ next: assertTaken, complete: assertTaken });
      return this.awaited.run(call, () => next.handle().pipe(checked).subscribe(subscriber));
    });
  }

  /** Gives the callback an `apply` that takes the awaited call, and passes on any other. */
  private hook(callback: Callback): boolean {
    const { apply: previous } = callback;
    if (this.hooks.has(previous)) return true;
    const { awaited } = this;
    const take = this.take.bind(this);
    function apply(this: Callback, instance: object, args: unknown[] = []): unknown {
      const call = awaited.getStore();
      if (call?.context.getHandler() !== this) return Reflect.apply(previous, this, [instance, args]);
      call.isTaken = true;
      return awaited.run(undefined, take, instance, this, [...args], call.context);
    }
    this.hooks.add(apply);
    return Reflect.defineProperty(callback, 'apply', { value: apply, configurable: true, writable: true });
  }

  private take(instance: object, callback: Callback, args: unknown[], context: ExecutionContext): unknown {
    const { interceptor } = this;
    if (!interceptor.wants(instance)) return Reflect.apply(callback, instance, args);
    // We cannot see which global pipes have run, so none is trusted with an argument.
    interceptor.pipesByParameter(instance, callback, []);
    const known = getOrCreate(this.endpoints, callback, () => new Map());
    const endpoint = getOrCreate(known, context.getType(), () => endpointOf(instance, context));
    return interceptor.handle({ endpoint, instance, callback, args, context });
  }
}

function fallback(intercept: NestInterceptor['intercept']): NestInterceptor {
  return Object.assign({ intercept }, { [fallbackKey]: true });
}

function endpointOf(instance: object, context: ExecutionContext): Endpoint {
  const [type, callback] = [context.getClass(), context.getHandler()];
  const methodName = methodNameOf(instance, type, callback);
  if (methodName === undefined) throw misfitAt(context);
  const parameters = decoratedParametersOf(type, methodName);
  return { methodName, contextType: context.getType(), isRoute: false, parameters };
}

/**
 * The name of the method behind a callback. It is matched by identity first, since a decorator's wrapper may have any
 * name, and then by name, which is all that a tracer's wrapper keeps.
 */
function methodNameOf(instance: object, type: Type, callback: { readonly name: string }): string | undefined {
  const names = methodNamesOf(type);
  const isIn = (holder: object) => (name: string) => Reflect.get(holder, name) === callback;
  return (
    names.find(isIn(instance)) ??
    names.find(isIn(type.prototype as object)) ??
    names.find((name) => name === callback.name)
  );
}

function misfitAt(context: ExecutionContext): Error {
  return misfit([`the way in which it calls ${context.getClass().name}.${context.getHandler().name}`]);
}

function warnOfSecondCopy(name: string | undefined): void {
  new Logger('ValidationModule').warn(
    `${name} seems to load its own copy of @nestjs/core. Its handlers are checked through an interceptor, which is ` +
      'slower, and an invalid message that your own exception filter handles is neither rejected nor committed. ' +
      'Install one copy: "npm ls @nestjs/core" lists them.',
  );
}
