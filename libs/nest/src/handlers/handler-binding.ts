import type { Group } from '../../../core/src/index.js';
import {
  type Binder,
  type Class,
  createBinder,
  type Element,
  type Engine,
  getOrCreate,
  type InputFormat,
  type InputParameter,
  isPlainObject,
} from '../../../core/src/internal.js';
import type { ClientArgument } from './client-arguments.js';
import type { HandlerBinding } from './handler.js';

/** The format of a request's body or payload, or `unbound` where binding is turned off. */
export type RequestKind = InputFormat | 'empty' | 'unbound';

/** The bindings of one handler on one transport, each made on first use. */
export class HandlerBindings {
  private readonly inputs = new Map<RequestKind, readonly InputParameter[]>();
  private readonly bindings = new WeakMap<Engine, Map<RequestKind, HandlerBinding>>();

  constructor(
    private readonly type: Class,
    private readonly methodName: string,
    readonly clientArguments: readonly ClientArgument[],
  ) {}

  inputsFor(kind: RequestKind): readonly InputParameter[] {
    // Equal inputs share their identity, and with it their model and checker.
    const key = kind === 'unbound' || kind === 'text' ? kind : 'json';
    return getOrCreate(this.inputs, key, () =>
      this.clientArguments.map((argument): InputParameter => {
        const format = formatOf(argument, key);
        return {
          index: argument.index,
          source: format === 'json' ? 'typed' : format === 'text' ? 'text' : 'unbound',
          cascade: true,
          required: argument.isContent && argument.name === undefined,
        };
      }),
    );
  }

  bindingFor(engine: Engine, kind: RequestKind, groups?: readonly Group[]): HandlerBinding {
    return this.bindings.get(engine)?.get(kind) ?? this.create(engine, kind, groups);
  }

  private create(engine: Engine, kind: RequestKind, groups?: readonly Group[]): HandlerBinding {
    const inputs = this.inputsFor(kind);
    const { parameters } = engine.catalog.methodModel(this.type, this.methodName, inputs);
    const binders = parameters.flatMap(({ index, element }) => {
      const argument = this.clientArguments.find((candidate) => candidate.index === index);
      const convert = argument && binderOf(engine, element, formatOf(argument, kind), groups);
      return convert ? [{ index, convert }] : [];
    });
    const binding: HandlerBinding = {
      inputs,
      origins: this.clientArguments,
      bind(args) {
        for (const { index, convert } of binders) if (!convert.bindAmong) args[index] = convert(args[index]);
        for (const { index, convert } of binders) convert.bindAmong?.(args, index);
      },
    };
    getOrCreate(this.bindings, engine, () => new Map()).set(kind, binding);
    return binding;
  }
}

function formatOf({ hasPipe, hasSchema, isText }: ClientArgument, kind: RequestKind): RequestKind {
  if (kind === 'unbound' || hasPipe || hasSchema) return 'unbound';
  return isText ? 'text' : kind;
}

function binderOf(
  engine: Engine,
  element: Element,
  format: RequestKind,
  groups?: readonly Group[],
): Binder | undefined {
  if (format === 'unbound') return undefined;
  const bind = createBinder(engine, element, format === 'empty' ? 'json' : format, groups);
  if (format !== 'empty' || !element.required) return bind;
  // A body with keys was put there by middleware, and counts.
  return (body) => (isPlainObject(body) && Object.keys(body).length === 0 ? undefined : bind ? bind(body) : body);
}
