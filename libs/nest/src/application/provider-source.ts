import { ConstraintDeclarationError } from '../../../core/src/index.js';
import { getOrCreate, isObject } from '../../../core/src/internal.js';
import {
  constructedClassOf,
  creationOf,
  hasInjections,
  isCreated,
  isRequestScoped,
  type Registration,
} from '../nest-internals/container.js';
import { isTransient, resolveProvider, sharedInstanceOf } from '../nest-internals/providers.js';
import type { CurrentRequest } from '../request/current-request.js';

/** The caller of a validator or of advice. */
export interface Caller {
  readonly canWait: boolean;
  /** Throws, naming `user`, where there is no request. */
  currentRequest(user: string): CurrentRequest;
}

/** Where the instance of a validator or of advice comes from. */
export interface ProviderSource {
  readonly name: string;
  isRequestScoped(isComplete: boolean): boolean;
  /** Whether the instance checks asynchronously, as far as that can be told without calling it. */
  isAsync(): boolean;
  /** Creates the instance ahead of time, since a sync method could not wait for it. */
  prepare(): unknown;
  /** The instance, or a promise of it if the caller can wait. */
  get(caller: Caller): unknown;
}

/** For an instance that the container does not hold. It is made on first use. */
export function fixedSource(name: string, sample: unknown, create: () => unknown): ProviderSource {
  let instance: unknown;
  return {
    name,
    isRequestScoped: () => false,
    isAsync: () => hasAsyncCheck(sample),
    prepare: () => undefined,
    get: () => (instance ??= create()),
  };
}

export class ContainerSource implements ProviderSource {
  private instance: unknown;
  private pending: Promise<unknown> | undefined;
  private isScoped = false;

  constructor(
    readonly name: string,
    private readonly registration: Registration,
  ) {}

  isRequestScoped(isComplete = false): boolean {
    return (this.isScoped ||= isRequestScoped(this.registration, isComplete || isCreated(this.registration)));
  }

  isAsync(): boolean {
    return hasAsyncCheck(sharedInstanceOf(this.registration) ?? constructedClassOf(this.registration)?.prototype);
  }

  prepare(): unknown {
    return isTransient(this.registration) && !this.isRequestScoped() ? this.resolveOnce() : undefined;
  }

  get(caller: Caller): unknown {
    if (this.instance !== undefined) return this.instance;
    const { registration } = this;
    if (this.isRequestScoped()) return this.forRequest(caller);
    if (!isTransient(registration) && isCreated(registration)) return (this.instance = sharedInstanceOf(registration));
    if (caller.canWait) {
      return creationOf(registration).then(() =>
        this.isRequestScoped(!isTransient(registration)) ? this.forRequest(caller) : this.resolveOnce(),
      );
    }
    // The validator is constructed here if it needs nothing, since a constructor may make a sync call before Nest
    // creates it.
    const type = constructedClassOf(registration);
    if (type && !hasInjections(type)) return new (type as new () => unknown)();
    throw this.refusal(
      'a synchronous method needs it before Nest has created it',
      `Make the call from onModuleInit, declare the method async, or inject ${this.name} into the caller`,
    );
  }

  private forRequest(caller: Caller): unknown {
    const current = caller.currentRequest(`the request-scoped ${this.name}`);
    if (!caller.canWait) {
      throw this.refusal(
        'it is request-scoped, which a synchronous method cannot wait for',
        'Declare the method async',
      );
    }
    return getOrCreate(current.instances, this.registration, async () => {
      const instance = await resolveProvider(this.registration, (...scope) => current.idFor(...scope));
      current.instances.set(this.registration, instance);
      return instance;
    });
  }

  private resolveOnce(): Promise<unknown> {
    const { registration } = this;
    const resolve = async (): Promise<unknown> =>
      isTransient(registration) ? resolveProvider(registration) : sharedInstanceOf(registration);
    return (this.pending ??= resolve()
      .then((instance) => (this.instance = instance))
      .finally(() => (this.pending = undefined)));
  }

  private refusal(problem: string, remedy: string): ConstraintDeclarationError {
    return new ConstraintDeclarationError({ code: 'cannot-wait', location: this.name, problem, remedy });
  }
}

function hasAsyncCheck(validator: unknown): boolean {
  if (!isObject(validator)) return false;
  const check: unknown = Reflect.get(validator, 'areValid') ?? Reflect.get(validator, 'isValid');
  return typeof check === 'function' && Reflect.get(check, Symbol.toStringTag) === 'AsyncFunction';
}
