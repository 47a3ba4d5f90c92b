import { type Class, cleaningProblems, type Engine, once } from '../../../core/src/internal.js';
import { isHandlerMethod } from '../nest-internals/handler-metadata.js';
import { describeMethod } from '../reflection/method-description.js';
import { kindOf, type MethodKind } from '../reflection/method-kind.js';
import { classAt } from '../reflection/method-origin.js';
import { type Method, type MethodSite, ownerOf } from '../reflection/method-site.js';
import { advise } from './advice.js';
import { adaptedCall, callAdapterOf } from './call-adapter.js';
import { CheckedMethod, type HostedMethod } from './checked-method.js';
import type { Invoke } from './generated-call.js';
import type { Handover } from './handover.js';
import type { Host } from './host.js';

/** What a wrapper does for the instances of one class under one host. It is prepared once, and reused for each call. */
export interface MethodCall {
  readonly host: Host;
  /** The engine that this was prepared for. The object is out of date once the host has another engine. */
  readonly engine: Engine;
  readonly handover: Handover;
  readonly invoke: Invoke;
}

export function createMethodCall(host: Host, instanceType: Class, site: MethodSite, handover: Handover): MethodCall {
  const { prototype, name, body, wrapper } = site;
  const owner = ownerOf(instanceType, name);
  // A call through `super` is checked by the ancestor's rules. It gets no advice, since the outer call has had that.
  const isOutermost = owner === prototype || Object.getOwnPropertyDescriptor(owner ?? {}, name)?.value === wrapper;
  const type = isOutermost ? instanceType : classAt(prototype);
  const { engine } = host.validator;
  const method = describeMethod(type, name, host.options);
  const kind = kindOf(method.isElsewhere ? (method.type.prototype as object) : prototype, method.name, body);
  const subject: HostedMethod = { host, engine, method, body, kind };

  const checked = method.isChecked ? new CheckedMethod(subject) : undefined;
  // Mistakes in cleaning are reported here too, since start-up does not audit a class that no module knows.
  if (checked && !isHandlerMethod(wrapper))
    engine.reporter.report(cleaningProblems(engine.catalog.methodModel(method.type, method.name)), []);
  const advisors = isOutermost ? host.advisorsOf(type, name) : [];
  const direct = once((): Invoke => {
    const adapter = callAdapterOf(type, name);
    const inner =
      adapter && method.validated ? adaptedCall(adapter, subject, checked) : directCall(checked, kind, body);
    if (advisors.length === 0) return inner;
    return (target, args) =>
      advise(advisors, kind, { target: target as object, methodName: name, args, proceed: () => inner(target, args) });
  });
  // A handler's direct call is prepared on first use. Few handlers are called directly, and preparing one may fail,
  // because its rules may rely on the cascades that a transport implies.
  const invoke: Invoke = isHandlerMethod(wrapper) ? (target, args) => direct()(target, args) : direct();
  return { host, engine, handover, invoke };
}

function directCall(checked: CheckedMethod | undefined, kind: MethodKind, body: Method): Invoke {
  if (!checked) return (target, args) => body.apply(target, args);
  if (kind === 'sync') return checked.syncCall();
  if (kind === 'async') return checked.asyncCall();
  return (target, args) => checked.callStreaming(target, args);
}
