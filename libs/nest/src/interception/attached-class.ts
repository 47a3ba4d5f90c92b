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

/** A class under one host. Each attached instance points to it. */
export class AttachedClass {
  // Made by the first call, which many classes never get.
  private calls: Map<MethodSite, MethodCall> | undefined;
  private handlerCalls: WeakMap<Endpoint, HandlerCall> | undefined;
  private handovers: Map<string, Handover> | undefined;
  /** The methods that the host has work for. */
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
      problem: 'a frozen function or field stands in place of the method, so its calls cannot be checked',
      remedy: 'Do not freeze it, or put @SkipValidation() on the method',
    };
    validator.engine.reporter.report([], [warning]);
  }

  handoverOf(methodName: string): Handover {
    return getOrCreate((this.handovers ??= new Map<string, Handover>()), methodName, () => new Handover());
  }
}

/** A hidden own property, which is the quickest thing to read on each call and is seen through proxies. */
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
  // A mock may answer any key, with anything.
  return (findAttachedClass(instance) as Partial<AttachedClass> | undefined)?.host?.validator === validator;
}

export function attachedClassOf(instance: object): AttachedClass {
  return findAttachedClass(instance) ?? fallbackAttachedClass(instance, Object.getPrototypeOf(instance) as object);
}

/** For a receiver without the hidden property. One that nobody has attached is validated with the default options. */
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

/** No start-up check sees an unmanaged instance, so the constraints that no call would ever meet are refused here. */
export function assertSoundInstance(host: Host, type: Class, instance: object | undefined): void {
  const problems = [...host.validator.engine.catalog.classProblems(type), ...fieldProblems(type, instance)];
  if (problems.length > 0) throw new ConstraintDeclarationError(problems);
}
