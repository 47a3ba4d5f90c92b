import { ConstraintDeclarationError } from '../../../core/src/index.js';
import {
  type Class,
  EngineValidator,
  getOrCreate,
  isObject,
  nameOf,
  once,
  sharedKey,
  sharedState,
} from '../../../core/src/internal.js';
import { fieldProblems } from './field-problems.js';
import { type Host, standaloneHost } from '../calls/host.js';
import { createMethodCall, type MethodCall } from '../calls/method-call.js';
import { createHandlerCall, type HandlerCall } from '../calls/handler-call.js';
import { Handover } from '../calls/handover.js';
import type { Endpoint } from '../nest-internals/hooks/handler-calls.js';
import { describeMethod } from '../reflection/method-description.js';
import { classAt, classOfInstance } from '../reflection/method-origin.js';
import type { MethodSite } from '../reflection/method-site.js';

/** The state of one class under one host: the prepared calls of its methods. Each attached instance points to it. */
export class AttachedClass {
  // These maps are created on first use, since many classes are never called.
  private calls: Map<MethodSite, MethodCall> | undefined;
  private handlerCalls: WeakMap<Endpoint, HandlerCall> | undefined;
  private handovers: Map<string, Handover> | undefined;
  /** The names of the methods that have a wrapper. */
  wrappedMethods: readonly string[] = [];

  constructor(
    readonly host: Host,
    readonly type: Class,
  ) {}

  callAt(site: MethodSite): MethodCall {
    let call = (this.calls ??= new Map<MethodSite, MethodCall>()).get(site);
    if (call?.engine !== this.host.validator.engine) {
      this.calls.set(site, (call = createMethodCall(this.host, this.type, site, this.handoverOf(site.name))));
    }
    return call;
  }

  handlerCallAt(endpoint: Endpoint): HandlerCall {
    let call = (this.handlerCalls ??= new WeakMap<Endpoint, HandlerCall>()).get(endpoint);
    if (call?.engine !== this.host.validator.engine) {
      call = createHandlerCall(this.host, this.type, endpoint, (name) => this.handoverOf(name));
      this.handlerCalls.set(endpoint, call);
    }
    return call;
  }

  reportFrozen(methodName: string): void {
    const { options, validator } = this.host;
    if (!describeMethod(this.type, methodName, options).isChecked) return;
    const warning = {
      code: 'frozen-method',
      location: `${nameOf(this.type)}.${methodName}`,
      problem: 'a frozen function or field has replaced the method, so its calls cannot be checked',
      remedy: 'Do not freeze it, or put @SkipValidation() on the method',
    };
    validator.engine.reporter.report([], [warning]);
  }

  handoverOf(methodName: string): Handover {
    return getOrCreate((this.handovers ??= new Map<string, Handover>()), methodName, () => new Handover());
  }
}

/**
 * The key of the hidden property in which an instance holds its `AttachedClass`. A property is the quickest thing to
 * read on each call, and can be read through a Proxy.
 */
export const attachedClassKey = sharedKey('BoundClass');

const sealedInstances = sharedState('sealedInstances', () => new WeakMap<object, AttachedClass>());
const unmanagedClasses = new WeakMap<object, AttachedClass>();

export const defaultHost = once(() => standaloneHost(new EngineValidator({})));

export function setAttachedClass(instance: object, attached: AttachedClass): void {
  const isSet = Reflect.defineProperty(instance, attachedClassKey, {
    value: attached,
    writable: true,
    configurable: true,
  });
  if (!isSet) sealedInstances.set(instance, attached);
}

export function findAttachedClass(instance: object): AttachedClass | undefined {
  return (instance as Record<symbol, AttachedClass | undefined>)[attachedClassKey] ?? sealedInstances.get(instance);
}

export function isAttachedTo(instance: object, validator: EngineValidator): boolean {
  // Each step is optional, because a mock may return anything for any key.
  return (findAttachedClass(instance) as Partial<AttachedClass> | undefined)?.host?.validator === validator;
}

export function attachedClassOf(instance: object): AttachedClass {
  return findAttachedClass(instance) ?? fallbackAttachedClass(instance, Object.getPrototypeOf(instance) as object);
}

/**
 * The `AttachedClass` of a receiver that lacks the hidden property, because it is sealed or was never attached. One
 * that was never attached is validated with the default options.
 */
export function fallbackAttachedClass(receiver: unknown, prototype: object): AttachedClass {
  const instance = isObject(receiver) ? receiver : undefined;
  const sealed = instance && sealedInstances.get(instance);
  if (sealed) return sealed;
  const type = (instance && classOfInstance(instance)) ?? classAt(prototype);
  return getOrCreate(unmanagedClasses, type, () => {
    assertSoundInstance(defaultHost(), type, instance);
    return new AttachedClass(defaultHost(), type);
  });
}

/**
 * Throws if the class has a mistake, such as a constraint that no call would run. It is for instances that no container
 * manages, which the start-up checks never see.
 */
export function assertSoundInstance(host: Host, type: Class, instance: object | undefined): void {
  const problems = [...host.validator.engine.catalog.classProblems(type), ...fieldProblems(type, instance)];
  if (problems.length > 0) throw new ConstraintDeclarationError(problems);
}
