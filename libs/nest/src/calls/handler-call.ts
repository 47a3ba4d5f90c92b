import type { ExecutionContext } from '@nestjs/common';
import { type Class, type Engine, leavesMarkers, prototypeChain } from '../../../core/src/internal.js';
import { handlerAt } from '../handlers/handler-of.js';
import type { Endpoint, EndpointCall } from '../nest-internals/hooks/handler-calls.js';
import { describeMethod } from '../reflection/method-description.js';
import { type Method, siteAt, siteOf } from '../reflection/method-site.js';
import { resultFilterOf } from '../results/result-stripping.js';
import { advise } from './advice.js';
import { CheckedMethod } from './checked-method.js';
import type { Handover } from './handover.js';
import type { Host } from './host.js';
import { refuseAsPipe, serviceRefusalsAsPipe } from './pipe-refusal.js';
import { afterRestoring, restoreInputs } from './restored-inputs.js';
import { pipeShareOf } from '../handlers/pipe-share.js';

/**
 * What happens when Nest calls one handler of one class under one host. It is prepared once, and reused for each call.
 */
export interface HandlerCall {
  /** The engine that this was prepared for. The object is out of date once the host has another engine. */
  readonly engine: Engine;
  bracketedAt(index: number, context: ExecutionContext): unknown;
  handle(call: EndpointCall): unknown;
}

export function createHandlerCall(
  host: Host,
  type: Class,
  endpoint: Endpoint,
  handoverOf: (methodName: string) => Handover,
): HandlerCall {
  const { engine } = host.validator;
  const { methodName } = endpoint;
  const method = describeMethod(type, methodName, host.options);
  const { validated, binds, fixedGroups: groups } = method;
  const share = pipeShareOf(host);
  const handler = validated && handlerAt(engine, type, endpoint, share);
  const written = Reflect.get(method.type.prototype as object, method.name) as Method;
  const checked = method.isChecked
    ? new CheckedMethod({ host, engine, method, body: written, kind: 'async' })
    : undefined;
  const advisors = host.advisorsOf(type, methodName);
  const handover = handoverOf(method.name);
  const filterResult = resultFilterOf(engine, method, endpoint.contextType);

  // Most handlers have no constraint of their own, and so no wrapper that a call could reach.
  const isWrapped =
    siteOf(written) !== undefined || prototypeChain(method.type).some((link) => siteAt(link, method.name));

  /** The function to run for Nest's callback. It bypasses our own wrapper, which would only check the call again. */
  const bodyBehind = (callback: Method): Method => {
    const site = siteOf(callback);
    const body = site?.name === methodName ? site.body : callback;
    // A generated handler calls its original method, which has a wrapper of its own, so it needs the handover too.
    if (!isWrapped || (body !== callback && method.name === methodName)) return body;
    return function (...args) {
      return handover.through(body, this, args);
    };
  };
  let last: { readonly callback: Method; readonly body: Method } | undefined;

  const run = ({ instance, callback, args, context }: EndpointCall): unknown => {
    if (last?.callback !== callback) last = { callback, body: bodyBehind(callback) };
    const binding = handler?.bindingFor(engine, context, binds, groups);
    const hasMarkers = binding !== undefined && leavesMarkers(() => binding.bind(args, context));
    if (hasMarkers && !checked) restoreInputs(args, binding);
    const body = hasMarkers && checked ? afterRestoring(last.body, args, binding) : last.body;
    const rethrow = share && ((error: unknown) => refuseAsPipe(share.replacement, error, context));
    const proceed = (): unknown =>
      checked && binding
        ? checked.callWaiting(instance, args, { binding, body, rethrow, onRefused: () => handler?.onRefused(context) })
        : Reflect.apply(body, instance, args);
    const result =
      advisors.length === 0 ? proceed() : advise(advisors, 'async', { target: instance, methodName, args, proceed });
    return filterResult ? filterResult(result, args) : result;
  };
  const around = serviceRefusalsAsPipe(host, type, written);
  return {
    engine,
    bracketedAt: (index, context) => handler?.bindingFor(engine, context, binds, groups).bracketedAt?.(index, context),
    handle: (call) => host.inRequest(call.context, () => (around ? around(() => run(call), call.context) : run(call))),
  };
}
