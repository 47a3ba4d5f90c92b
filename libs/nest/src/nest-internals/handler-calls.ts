// Nest has no hook between a handler's pipes and the handler, and its interceptors never see the arguments. So we make
// one, in the helpers that the router, microservices, gateways and ExternalContextCreator all share. Each ends a call
// with `callback.apply(instance, args)`. We have it note the call on that array, under a key that is no argument, and
// give the callback an `apply` that looks for the note. Whatever wraps the handler runs inside that, and sees neither.
import type { ExecutionContext } from '@nestjs/common';
import { ExternalContextCreator, type ModuleRef } from '@nestjs/core';
import { ContextUtils } from '@nestjs/core/helpers/context-utils.js';
import { HandlerMetadataStorage } from '@nestjs/core/helpers/handler-metadata-storage.js';
import { PipesContextCreator } from '@nestjs/core/pipes/pipes-context-creator.js';
import { sharedKey } from '../../../core/src/internal.js';
import { probeKey } from './call-probe.js';
import { misfit } from './nest-shape.js';
import { type DecoratedParameter, isPlaceholder, parametersIn, ParameterType } from './parameters.js';

type Callback = (this: unknown, ...args: unknown[]) => unknown;

/** A method as Nest was asked to call it. */
export interface Endpoint {
  readonly methodName: string;
  readonly contextType: string;
  /** Nest's router calls it. The context type does not tell, since a library that names none gets `'http'` too. */
  readonly isRoute: boolean;
  readonly parameters: readonly DecoratedParameter[];
}

export interface EndpointCall {
  readonly endpoint: Endpoint;
  readonly instance: object;
  /** What Nest would call: the method, or whatever stands in its place. */
  readonly callback: Callback;
  /** As the pipes have left them. */
  readonly args: unknown[];
  readonly context: ExecutionContext;
}

export type PipesByParameter = (index: number, own: readonly unknown[]) => readonly unknown[];

export interface CallInterceptor {
  wants(instance: object): boolean;
  /** Takes the place of the callback. */
  handle(call: EndpointCall): unknown;
  /** What the pipes of a route's named parameter are to get, if not what Nest finds under that name. */
  inputAt(instance: object, endpoint: Endpoint, index: number, context: ExecutionContext): unknown;
  /** Given the shared pipes of a handler, it may say which of them each parameter gets. */
  pipesByParameter(instance: object, callback: Callback, shared: readonly unknown[]): PipesByParameter | undefined;
  /** The callback is frozen, so its calls cannot be told from direct ones. */
  onMissed(instance: object, methodName: string): void;
}

interface Note {
  readonly endpoint: Endpoint;
  readonly context: ExecutionContext;
  /** A library's handler that decorates no parameter gets the arguments of the call as they are. */
  readonly takesContextArgs: boolean;
}

interface HandlerMetadata {
  getParamsMetadata(...args: unknown[]): object[] | null;
}

type ContextFactory = (args: unknown[]) => ExecutionContext;

const noteKey = sharedKey('EndpointCall');
const noPipes: readonly unknown[] = [];
/** The position of a parameter, by the list of its own pipes. */
const positions = new WeakMap<object, number>();

/** Once per process, before Nest registers the handlers. Those of instances that are not wanted stay as they are. */
export function interceptHandlerCalls(interceptor: CallInterceptor): void {
  if (noteKey in ContextUtils) return;
  Object.defineProperty(ContextUtils, noteKey, { value: true });

  const wants = (instance: object): boolean => probeKey in instance || interceptor.wants(instance);

  // Nest reads a handler's metadata and stores it in one synchronous run.
  let read: { methodName?: string; declared?: object; contextType?: string; createContext?: ContextFactory } = {};
  after(
    ContextUtils.prototype,
    'reflectCallbackMetadata',
    (declared: object | undefined, _: object, methodName: string) => {
      read = { methodName, declared };
    },
  );
  after(ContextUtils.prototype, 'getContextFactory', (createContext: ContextFactory, contextType: string) => {
    Object.assign(read, { contextType, createContext });
  });
  after(
    HandlerMetadataStorage.prototype,
    'set',
    (_: unknown, instance: object, __: string, stored: HandlerMetadata) => {
      const { methodName, declared, contextType, createContext } = read;
      read = { methodName };
      if (!methodName || !createContext || !wants(instance)) return;
      const isRoute = 'fnHandleResponse' in stored;
      const endpoint = { methodName, contextType: contextType || 'http', isRoute, parameters: parametersIn(declared) };
      if (isRoute)
        offerInputs(stored, (index, args) => interceptor.inputAt(instance, endpoint, index, createContext(args)));
      addNote(stored, endpoint, createContext);
    },
  );

  function apply(this: Callback, instance: object, args?: unknown[]): unknown {
    const note = (args as Record<symbol, Note | undefined> | undefined)?.[noteKey];
    if (!args || !note) return Reflect.apply(this, instance, args ?? []);
    const { endpoint, context, takesContextArgs } = note;
    if (probeKey in instance) return probeKey;
    // The copy leaves the note behind. `slice` is slow on an array that has one.
    const given = takesContextArgs ? context.getArgs() : args;
    const own = new Array<unknown>(given.length);
    for (let index = 0; index < own.length; index++) own[index] = given[index];
    return interceptor.handle({ endpoint, instance, callback: this, args: own, context });
  }

  after(PipesContextCreator.prototype, 'create', (pipes: unknown[], instance: object, callback: Callback) => {
    if (!wants(instance)) return;
    const sharedAt = probeKey in instance ? undefined : interceptor.pipesByParameter(instance, callback, pipes);
    Object.defineProperty(pipes, 'concat', { value: (own?: unknown[]) => concatPipes(pipes, own, sharedAt) });
    if (callback.apply === apply) return;
    const isSet = Reflect.defineProperty(callback, 'apply', { value: apply, configurable: true, writable: true });
    if (!isSet) interceptor.onMissed(instance, read.methodName ?? callback.name);
  });
}

/** Reports each method that a library has this application's `ExternalContextCreator` call, wanted or not. */
export function watchExternalEndpoints(
  moduleRef: ModuleRef,
  report: (instance: object, endpoint: Endpoint) => void,
): void {
  const creator = moduleRef.get(ExternalContextCreator, { strict: false });
  const create = creator.create.bind(creator);
  creator.create = (...args) => {
    const [instance, , methodName, key = '', , , , , contextType] = args;
    if (probeKey in instance) return create(...args);
    const parameters = parametersIn(Reflect.getMetadata(key, instance.constructor, methodName) as object | undefined);
    report(instance, { methodName, contextType: contextType || 'http', isRoute: false, parameters });
    return create(...args);
  };
}

function offerInputs(stored: HandlerMetadata, inputAt: (index: number, args: unknown[]) => unknown): void {
  const { getParamsMetadata } = stored;
  const offering = (parameter: object): object => {
    const { index, data, pipes, extractValue } = parameter as DecoratedParameter & {
      extractValue: (...args: unknown[]) => unknown;
    };
    if (typeof data !== 'string' || !pipes?.length) return parameter;
    return {
      ...parameter,
      extractValue: (...args: unknown[]) => inputAt(index, args) ?? extractValue(...args),
    };
  };
  stored.getParamsMetadata = (...scope) => getParamsMetadata(...scope)?.map(offering) ?? null;
}

/** To Nest the note is one more parameter, whose position is a symbol. */
function addNote(stored: HandlerMetadata, endpoint: Endpoint, createContext: ContextFactory): void {
  const { getParamsMetadata } = stored;
  stored.getParamsMetadata = (...scope) => {
    const declared = (getParamsMetadata(...scope) ?? []).filter((parameter) => !isPlaceholder(parameter));
    for (const { index, pipes } of declared as DecoratedParameter[]) if (pipes) positions.set(pipes, index);
    const takesContextArgs = declared.length === 0 && !endpoint.isRoute;
    const extractValue = (...args: unknown[]): Note => ({ endpoint, context: createContext(args), takesContextArgs });
    return [...declared, { index: noteKey, type: Number(ParameterType.request), extractValue, pipes: noPipes }];
  };
}

/** Nest joins the shared pipes to each parameter's own with `concat`, and the note is to pass through none. */
function concatPipes(shared: unknown[], own: unknown[] = [], sharedAt?: PipesByParameter): unknown[] {
  if (own === noPipes) return [];
  const index = sharedAt && positions.get(own);
  return [...(sharedAt && index !== undefined ? sharedAt(index, own) : shared), ...own];
}

function after(prototype: object, key: string, observe: (result: never, ...args: never[]) => void): void {
  const original = Reflect.get(prototype, key) as (...args: never[]) => never;
  if (typeof original !== 'function') throw misfit([`${prototype.constructor.name}.${key}`]);
  Reflect.set(prototype, key, function (this: unknown, ...args: never[]) {
    const result = original.apply(this, args);
    observe(result, ...args);
    return result;
  });
}
