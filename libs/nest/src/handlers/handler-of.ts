import type { Group } from '../../../core/src/index.js';
import type { ExecutionContext } from '@nestjs/common';
import {
  type Class,
  type DeclarationProblem,
  type Engine,
  getOrCreate,
  type InputParameter,
  memberDescriptor,
} from '../../../core/src/internal.js';
import type { Endpoint } from '../nest-internals/hooks/handler-calls.js';
import { originOf } from '../reflection/method-origin.js';
import { type ClientArgument, clientArgumentsOf } from './client-arguments.js';
import { externalArgumentsOf } from './external-arguments.js';
import type { ArgumentOrigin, Handler, HandlerBinding } from './handler.js';
import { HandlerBindings } from './handler-binding.js';
import { handlerProblems, streamProblems, takesConstrainedClass } from './handler-problems.js';
import type { Transport } from '../transports/transport.js';
import { transportOf, transportsOf } from '../transports/transports.js';
import type { PipeShare } from './pipe-share.js';

type Selection = (all: ClientArgument[]) => ClientArgument[];

const handlers = new WeakMap<Class, Map<string, Handler>>();

/** The method as a handler, or undefined if no transport calls it. Ask once its decorators have run. */
export function handlerOf(type: Class, methodName: string, share?: PipeShare): Handler | undefined {
  const known = share ? undefined : handlers.get(type)?.get(methodName);
  if (known) return known;
  const [first, ...others] = transportsAt(type, methodName);
  if (!first) return undefined;
  const origin = originOf(type, methodName);
  const select: Selection = (all) => share?.ours(type, methodName, all) ?? all;
  const handler = new TransportHandler(origin.type, origin.name, [first, ...others], select);
  if (!share) getOrCreate(handlers, type, () => new Map()).set(methodName, handler);
  return handler;
}

/**
 * The handler behind an endpoint. If none of the method's transports matches the endpoint, another library calls it.
 */
export function handlerAt(
  engine: Engine,
  type: Class,
  endpoint: Endpoint,
  share?: PipeShare,
): Pick<Handler, 'bindingFor' | 'onRefused'> {
  const { methodName } = endpoint;
  const known = isExternal(type, endpoint) ? undefined : handlerOf(type, methodName, share);
  if (known) return known;
  const origin = originOf(type, methodName);
  const inputs = externalArgumentsOf(engine.catalog, origin.type, origin.name, endpoint);
  const bindings = new HandlerBindings(
    origin.type,
    origin.name,
    share?.ours(type, methodName, inputs, false) ?? inputs,
  );
  return {
    bindingFor: (engine, _context, bind, groups) => bindings.bindingFor(engine, bind ? 'json' : 'unbound', groups),
    onRefused: () => undefined,
  };
}

export function isExternal(type: Class, { methodName, contextType, isRoute }: Endpoint): boolean {
  if (contextType === 'http') return !isRoute;
  return !transportsAt(type, methodName).some((transport) => transport.contextType === contextType);
}

function transportsAt(type: Class, methodName: string): Transport[] {
  const method: unknown = memberDescriptor(type, methodName)?.value;
  return typeof method === 'function' ? transportsOf(method) : [];
}

class TransportHandler implements Handler {
  private readonly bindings = new Map<Transport, HandlerBindings>();

  constructor(
    private readonly type: Class,
    private readonly methodName: string,
    private readonly transports: readonly [Transport, ...Transport[]],
    private readonly select: Selection,
  ) {}

  get inputs(): readonly InputParameter[] {
    return this.on(this.transports[0]).inputsFor('json');
  }

  get origins(): readonly ArgumentOrigin[] {
    return this.on(this.transports[0]).clientArguments;
  }

  bindingFor(engine: Engine, context: ExecutionContext, bind: boolean, groups?: readonly Group[]): HandlerBinding {
    const transport =
      this.transports.find(({ contextType }) => contextType === context.getType()) ?? this.transports[0];
    return this.on(transport).bindingFor(engine, bind ? transport.formatOf(context) : 'unbound', groups);
  }

  onRefused(context: ExecutionContext): void {
    transportOf(context)?.onRefused?.(context);
  }

  takesConstrainedClass(engine: Engine): boolean {
    return this.transports.some((transport) =>
      takesConstrainedClass(engine, this.type, this.methodName, this.on(transport).clientArguments),
    );
  }

  problems(engine: Engine): DeclarationProblem[] {
    return this.transports.flatMap((transport) => {
      const bindings = this.on(transport);
      const method = engine.catalog.methodModel(this.type, this.methodName, bindings.inputsFor('json'));
      const streams = clientArgumentsOf(this.type, this.methodName, transport, transport.streams ?? {});
      return [...handlerProblems(engine, method, bindings.clientArguments), ...streamProblems(method, streams)];
    });
  }

  private on(transport: Transport): HandlerBindings {
    const { type, methodName } = this;
    return getOrCreate(
      this.bindings,
      transport,
      () => new HandlerBindings(type, methodName, this.select(clientArgumentsOf(type, methodName, transport))),
    );
  }
}
