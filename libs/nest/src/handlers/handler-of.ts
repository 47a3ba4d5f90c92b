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
import { clientArgumentsOf } from './client-arguments.js';
import type { ArgumentOrigin, Handler, HandlerBinding } from './handler.js';
import { HandlerBindings } from './handler-binding.js';
import { handlerProblems, streamProblems, takesConstrainedClass } from './handler-problems.js';
import type { Transport } from '../transports/transport.js';
import { transportOf, transportsOf } from '../transports/transports.js';

const handlers = new WeakMap<Class, Map<string, Handler>>();

/** The method as a handler, or undefined if no transport calls it. Ask once its decorators have run. */
export function handlerOf(type: Class, methodName: string): Handler | undefined {
  const known = handlers.get(type)?.get(methodName);
  if (known) return known;
  const method: unknown = memberDescriptor(type, methodName)?.value;
  const [first, ...others] = typeof method === 'function' ? transportsOf(method) : [];
  if (!first) return undefined;
  const handler = new TransportHandler(type, methodName, [first, ...others]);
  getOrCreate(handlers, type, () => new Map()).set(methodName, handler);
  return handler;
}

class TransportHandler implements Handler {
  private readonly bindings = new Map<Transport, HandlerBindings>();

  constructor(
    private readonly type: Class,
    private readonly methodName: string,
    private readonly transports: readonly [Transport, ...Transport[]],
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
      () => new HandlerBindings(type, methodName, clientArgumentsOf(type, methodName, transport)),
    );
  }
}
