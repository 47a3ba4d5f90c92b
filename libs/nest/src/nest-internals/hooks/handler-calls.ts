// Adds a hook between a handler's pipes and the handler. Nest has none, and its interceptors never see the arguments.
// The hook is in the helpers that the router, microservices, gateways and ExternalContextCreator share, all of which
// end a call with `callback.apply(instance, args)`. We make Nest put a note about the call on the `args` array, under a
// symbol, and give the callback an `apply` that looks for the note. Any wrapper of the handler runs inside that
// `apply`, and sees neither the note nor the hook.
import type { ExecutionContext } from '@nestjs/common';
import { ExternalContextCreator, type ModuleRef } from '@nestjs/core';
import { ContextUtils } from '@nestjs/core/helpers/context-utils.js';
import { HandlerMetadataStorage } from '@nestjs/core/helpers/handler-metadata-storage.js';
import { InterceptorsContextCreator } from '@nestjs/core/interceptors/interceptors-context-creator.js';
import { PipesContextCreator } from '@nestjs/core/pipes/pipes-context-creator.js';
import { type Note, noteKey, noteOn, noteQuery } from './call-note.js';
import { probeKey } from './call-probe.js';
import { refuseMissedCalls } from './call-proof.js';
import { isFallback } from './fallback-calls.js';
import { misfit } from './misfit.js';
import { afterCall, beforeCall, isFirstPatch } from './patch-method.js';
import { type DecoratedParameter, isPlaceholder, parametersIn, ParameterType } from '../parameters.js';

export type Callback = (this: unknown, ...args: unknown[]) => unknown;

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
  /** The arguments, after the pipes have run. */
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

interface HandlerMetadata {
  getParamsMetadata(...args: unknown[]): object[] | null;
}

type ContextFactory = (args: unknown[]) => ExecutionContext;

/** What Nest has read of the handler that it is registering, all in one synchronous run. */
interface Registering {
  methodName?: string;
  declared?: object;
  contextType?: string;
  createContext?: ContextFactory;
  utils?: ContextUtils;
  /** The handler's calls will carry a note. */
  hasNote?: boolean;
}

const noPipes: readonly unknown[] = [];
/** The position of a parameter, by the list of its own pipes. */
const positions = new WeakMap<object, number>();
/** The stored metadata that has a note. Nest reuses it when it registers a request-scoped handler anew. */
const noted = new WeakSet<HandlerMetadata>();

/**
 * Once per process, before Nest registers the handlers. Only the handlers of instances that the interceptor `wants` are
 * hooked.
 */
export function interceptHandlerCalls(interceptor: CallInterceptor): void {
  const wants = (instance: object): boolean => probeKey in instance || interceptor.wants(instance);
  const apply = applyThrough(interceptor);
  const [utils, storage] = [ContextUtils.prototype, HandlerMetadataStorage.prototype];
  let current: Registering = {};

  // Release 0.2.0 may be installed too, and have patched Nest first. Its patch takes the calls, but does not remove our
  // fallback interceptors.
  const isFirst = isFirstPatch(ContextUtils, 'EndpointCall');
  if (!isFirstPatch(InterceptorsContextCreator, 'Fallbacks')) return;
  afterCall(InterceptorsContextCreator.prototype, 'create', (interceptors: object[], [instance]: [object]) => {
    const needsFallback = isFirst && wants(instance) && !current.hasNote;
    current = {};
    if (!needsFallback) interceptors.splice(0, Infinity, ...interceptors.filter((other) => !isFallback(other)));
  });
  if (!isFirst) return;

  afterCall(storage, 'get', (stored: HandlerMetadata | undefined) => {
    current = { hasNote: stored && noted.has(stored) };
  });
  afterCall(utils, 'reflectCallbackMetadata', (declared: object | undefined, [, methodName]: [object, string]) => {
    current = { methodName, declared };
  });
  afterCall(utils, 'getContextFactory', (createContext: ContextFactory, [contextType]: [string], own: ContextUtils) => {
    Object.assign(current, { contextType, createContext, utils: own });
  });
  beforeCall(storage, 'set', ([instance, , stored]: [object, string, HandlerMetadata]) => {
    const { methodName, declared, contextType, createContext, utils } = current;
    current = { methodName };
    if (!methodName || !createContext || !utils || !wants(instance)) return;
    const isRoute = 'fnHandleResponse' in stored;
    const endpoint = { methodName, contextType: contextType || 'http', isRoute, parameters: parametersIn(declared) };
    if (isRoute)
      offerInputs(stored, (index, args) => interceptor.inputAt(instance, endpoint, index, createContext(args)));
    addNote(stored, endpoint, createContext);
    refuseMissedCalls(utils);
    noted.add(stored);
    current.hasNote = true;
  });

  afterCall(PipesContextCreator.prototype, 'create', (pipes: unknown[], [instance, callback]: [object, Callback]) => {
    if (!wants(instance)) return;
    const sharedAt = probeKey in instance ? undefined : interceptor.pipesByParameter(instance, callback, pipes);
    Object.defineProperty(pipes, 'concat', { value: (own?: unknown[]) => concatPipes(pipes, own, sharedAt) });
    if (!current.hasNote || callback.apply === apply) return;
    const methodName = current.methodName ?? callback.name;
    const isSet = Reflect.defineProperty(callback, 'apply', { value: apply, configurable: true, writable: true });
    if (!isSet) interceptor.onMissed(instance, methodName);
    else if (callback.apply === Function.prototype.apply)
      throw misfit([`the way in which it calls ${instance.constructor.name}.${methodName}`]);
  });
}

function applyThrough(interceptor: CallInterceptor): Callback['apply'] {
  return function apply(this: Callback, instance: object, args?: unknown[]): unknown {
    const note = noteOn(args);
    if (!args || !note) return Reflect.apply(this, instance, args ?? []);
    const { endpoint, context, takesContextArgs } = note;
    if (probeKey in instance) return probeKey;
    // The copy leaves the note behind. `slice` is slow on an array that has one.
    const given = takesContextArgs ? context.getArgs() : args;
    const own = new Array<unknown>(given.length);
    for (let index = 0; index < own.length; index++) own[index] = given[index];
    return interceptor.handle({ endpoint, instance, callback: this, args: own, context });
  };
}

/** Reports each method that a library has this application's `ExternalContextCreator` call, wanted or not. */
export function watchExternalEndpoints(
  moduleRef: ModuleRef,
  report: (instance: object, endpoint: Endpoint) => void,
): void {
  const creator = moduleRef.get(ExternalContextCreator, { strict: false });
  beforeCall(creator, 'create', (args: Parameters<ExternalContextCreator['create']>) => {
    const [instance, , methodName, key = '', , , , , contextType] = args;
    if (probeKey in instance) return;
    const parameters = parametersIn(Reflect.getMetadata(key, instance.constructor, methodName) as object | undefined);
    report(instance, { methodName, contextType: contextType || 'http', isRoute: false, parameters });
  });
}

function offerInputs(stored: HandlerMetadata, inputAt: (index: number, args: unknown[]) => unknown): void {
  const { getParamsMetadata } = stored;
  const offering = (parameter: object): object => {
    const { index, type, data, pipes, extractValue } = parameter as DecoratedParameter & {
      extractValue: (...args: unknown[]) => unknown;
    };
    const isOffered = typeof data === 'string' && pipes?.length;
    const extract = isOffered ? (...args: unknown[]) => inputAt(index, args) ?? extractValue(...args) : extractValue;
    if (String(type) !== ParameterType.query) return isOffered ? { ...parameter, extractValue: extract } : parameter;
    return {
      ...parameter,
      extractValue: (...args: unknown[]) => noteQuery(args[0] as object, index, extract(...args)),
    };
  };
  stored.getParamsMetadata = (...scope) => getParamsMetadata(...scope)?.map(offering) ?? null;
}

/**
 * Makes Nest add the note to a handler's arguments. It is declared as one more parameter, whose position is a symbol.
 */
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

/**
 * Replaces the `concat` with which Nest joins the shared pipes to a parameter's own. The note passes through no pipe.
 */
function concatPipes(shared: unknown[], own: unknown[] = [], sharedAt?: PipesByParameter): unknown[] {
  if (own === noPipes) return [];
  const index = sharedAt && positions.get(own);
  return [...(sharedAt && index !== undefined ? sharedAt(index, own) : shared), ...own];
}
