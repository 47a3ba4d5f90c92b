import type { ExecutionContext } from '@nestjs/common';
import { type Class, type Engine, once } from '../../../core/src/internal.js';
import { handlerOf } from '../handlers/handler-of.js';
import type { HandlerBinding } from '../handlers/handler.js';
import { advise } from './advice.js';
import { CheckedMethod, type Subject } from './checked-method.js';
import type { Invoke } from './generated-call.js';
import type { Host } from './host.js';
import { validatedOptionsOf } from '../reflection/validated-metadata.js';
import { kindOf, type MethodKind } from '../reflection/method-kind.js';
import { type Method, type MethodSite, ownerOf } from '../reflection/method-site.js';
import { contextTakerFor } from '../handlers/transport-argument.js';
import { isHandler } from '../transports/transports.js';

/** All that a wrapper does for the instances of one class under one host, decided once. */
export interface MethodCall {
  readonly host: Host;
  /** It is out of date once the host has another. */
  readonly engine: Engine;
  readonly invoke: Invoke;
  /** For an argument list of the length that only transports pass. */
  readonly invokeFromTransport: Invoke;
}

const noInputs: HandlerBinding = { inputs: [], origins: [], bind: () => undefined };

export function createMethodCall(host: Host, instanceType: Class, site: MethodSite): MethodCall {
  const { prototype, name, body } = site;
  // A call through `super` keeps the ancestor's contract, and has been through the advice already.
  const isOutermost = ownerOf(instanceType, name) === prototype;
  const type = isOutermost ? instanceType : (prototype.constructor as Class);
  const { engine } = host.validator;
  const subject: Subject = { host, engine, type, name, body, kind: kindOf(prototype, name, body) };

  const declared = validatedOptionsOf(type, name);
  const validated = declared === 'skipped' ? undefined : declared;
  const checked = validated && host.options.enabled !== false ? new CheckedMethod(subject, validated) : undefined;
  const advisors = isOutermost ? host.advisorsOf(type, name) : [];
  const advised = (kind: MethodKind, inner: Invoke): Invoke =>
    advisors.length === 0
      ? inner
      : (target, args) =>
          advise(advisors, kind, {
            target: target as object,
            methodName: name,
            args,
            proceed: () => inner(target, args),
          });
  const direct = once(() => advised(subject.kind, directCall(checked, subject.kind, body)));
  // Few handlers are ever called directly, and their rules may be sound only with the cascades that a transport implies.
  const invoke: Invoke = isHandler(site.wrapper) ? (target, args) => direct()(target, args) : direct();

  const transportCall = once((): Invoke => {
    const takeContext = isHandler(site.wrapper) && contextTakerFor(type, name, site.wrapper);
    if (!takeContext) return invoke;
    const handler = validated && handlerOf(type, name);
    const binds = validated?.bind ?? host.options.bind ?? true;
    const groups = typeof validated?.groups === 'function' ? undefined : (validated?.groups ?? []);
    const handle = (target: unknown, args: unknown[], context: ExecutionContext): unknown => {
      const binding = handler?.bindingFor(engine, context, binds, groups) ?? noInputs;
      binding.bind(args);
      const onRefused = (): void => handler?.onRefused(context);
      const inner: Invoke = checked
        ? () => checked.callWaiting(target, args, binding, onRefused)
        : () => body.apply(target, args);
      return advised('async', inner)(target, args);
    };
    return (target, args) => {
      const context = takeContext(args);
      return host.inRequest(context, () => handle(target, args, context));
    };
  });

  return { host, engine, invoke, invokeFromTransport: (target, args) => transportCall()(target, args) };
}

function directCall(checked: CheckedMethod | undefined, kind: MethodKind, body: Method): Invoke {
  if (!checked) return (target, args) => body.apply(target, args);
  if (kind === 'sync') return checked.syncCall();
  if (kind === 'async') return (target, args) => checked.callWaiting(target, args);
  return (target, args) => checked.callStreaming(target, args);
}
