import type { ExecutionContext } from '@nestjs/common';
import {
  type Binder,
  type Class,
  classOf,
  createBinder,
  type Element,
  type Engine,
  getOrCreate,
  type InputFormat,
  type InputParameter,
  isEntity,
  isObject,
  isPlainObject,
  markApplicationValue,
} from '../../../core/src/internal.js';
import type { Group } from '../../../core/src/index.js';
import { applicationKeysOf, keepKeys, withKeysSetAside } from './application-keys.js';
import type { ClientArgument } from './client-arguments.js';
import type { HandlerBinding } from './handler.js';
import { bracketedArgument, type WireReader, wireReaderOf } from './wire-reader.js';
import { bindPiped, isReplaced } from './piped-input.js';
import { transportOf } from '../transports/transports.js';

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
    // Kinds of request with equal inputs get the same array, so that they also share a model and a checker.
    const key = kind === 'unbound' || kind === 'text' ? kind : 'json';
    return getOrCreate(this.inputs, key, () =>
      this.clientArguments.map((argument): InputParameter => {
        const format = formatOf(argument, key);
        const source = format === 'json' ? 'typed' : format === 'text' ? 'text' : undefined;
        return {
          index: argument.index,
          source: source && !argument.hasPipe ? source : 'unbound',
          afterPipes: argument.hasPipe ? source : undefined,
          cascade: true,
          partial: argument.isPartial,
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
      const format = argument ? formatOf(argument, kind) : 'unbound';
      const convert = binderOf(engine, element, argument?.hasPipe && format === 'empty' ? 'json' : format, groups);
      const read =
        argument && format === 'text' ? wireReaderOf(engine, element, argument, this.clientArguments) : undefined;
      return argument && (convert || read || (argument.hasPipe && format !== 'unbound'))
        ? [{ argument, element, convert, read }]
        : [];
    });
    // Binders that depend on the other arguments run last.
    binders.sort((first, second) => Number(!!first.convert?.bindAmong) - Number(!!second.convert?.bindAmong));
    const rejects = Object.values(engine.options.unknownProperties).includes('reject');
    const binding: HandlerBinding = {
      inputs,
      origins: this.clientArguments,
      bracketedAt(index, context) {
        const binder = binders.find(({ argument }) => argument.index === index);
        return binder && bracketedInput(binder.argument, binder.read, context);
      },
      bind(args, context) {
        if (rejects) markLibraryObjects(context);
        for (const { argument, element, convert, read } of binders) {
          const { index, hasPipe, name } = argument;
          const bracketed = bracketedInput(argument, read, context);
          const isRead = bracketed !== undefined && !hasPipe;
          if (isRead) args[index] = bracketed;
          else if (isReplaced(args[index], argument, context, bracketed)) {
            const made = args[index] as object;
            // An object that a pipe made from all the path parameters may be a DTO, which is still input. Only an
            // entity is not.
            if (hasPipe && (name !== undefined || isEntity(classOf(made)))) markApplicationValue(made);
            continue;
          }
          const ownKeys = applicationKeysOf(args[index], argument, context);
          if (ownKeys) args[index] = withKeysSetAside(args[index], argument, context);
          if (read && !isRead) args[index] = read(args[index]);
          if (convert?.bindAmong) convert.bindAmong(args, index);
          else if (hasPipe) args[index] = bindPiped(args[index], convert, element, argument, context);
          else if (convert) args[index] = convert(args[index]);
          if (ownKeys) keepKeys(engine.catalog, args[index], ownKeys);
        }
      },
    };
    getOrCreate(this.bindings, engine, () => new Map()).set(kind, binding);
    return binding;
  }
}

function bracketedInput(argument: ClientArgument, read: WireReader | undefined, context: ExecutionContext): unknown {
  const bracketed = read && bracketedArgument(argument, context);
  return bracketed === undefined ? undefined : read?.(bracketed);
}

function markLibraryObjects(context: ExecutionContext): void {
  for (const object of transportOf(context)?.libraryObjectsOf?.(context) ?? [])
    if (isObject(object)) markApplicationValue(object);
}

function formatOf({ hasSchema, isText }: ClientArgument, kind: RequestKind): RequestKind {
  if (kind === 'unbound' || hasSchema) return 'unbound';
  return isText ? 'text' : kind;
}

function binderOf(
  engine: Engine,
  element: Element,
  format: RequestKind,
  groups?: readonly Group[],
): Binder | undefined {
  if (format === 'unbound') return undefined;
  const bind = createBinder(engine, element, format === 'empty' ? 'json' : format, groups, true);
  if (format !== 'empty' || !element.required) return bind;
  // An empty `{}` counts as a missing body. A body with keys was put there by middleware, and is kept.
  return (body) => (isPlainObject(body) && Object.keys(body).length === 0 ? undefined : bind ? bind(body) : body);
}
