import type { PipeTransform } from '@nestjs/common';
import {
  asksToReject,
  asksToStrip,
  cascades,
  type Class,
  copyData,
  type Element,
  type Engine,
  type EngineValidator,
  getOrCreate,
  isPlainObject,
} from '../../../core/src/internal.js';
import type { PipesByParameter } from '../nest-internals/hooks/handler-calls.js';
import { isCustomPipe } from '../nest-internals/own-pipes.js';
import type { ValidationModuleOptions } from '../options/validation.options.js';
import { describeMethod } from '../reflection/method-description.js';
import { methodsOf } from '../reflection/method-site.js';
import { keysWrittenBy, namesReadBy, onlyAddsKeys, takesFromRequest } from '../reflection/pipe-source.js';
import { notePipeInput, type Trust } from './application-keys.js';
import { handlerOf } from './handler-of.js';
import { pipeShareOf } from './pipe-share.js';
import { keyRulesOf, withholdKeys } from './withheld-keys.js';

interface Owner {
  readonly validator: EngineValidator;
  readonly options: ValidationModuleOptions;
}

/**
 * The shared pipes of each parameter. Where the application has pipes of its own, and it matters which keys they add, one
 * of ours goes in front of them and notes what the client sent.
 */
export function pipesByParameter(
  owner: Owner,
  type: Class,
  instance: object,
  callback: unknown,
  shared: readonly unknown[],
): PipesByParameter {
  const share = pipeShareOf(owner);
  const sharedAt = share?.pipesByParameter(type, instance, callback, shared);
  const isOurs = (pipe: unknown): boolean => pipe === share?.replacement.pipe || pipe === share?.replacement.lastPipe;
  const isTheirs = (pipe: unknown): boolean => !isOurs(pipe) && isCustomPipe(pipe);

  const elementAt = (index: number): Element | undefined => {
    const name = methodsOf(type).find((found) => Reflect.get(instance, found.name) === callback)?.name;
    const method = name === undefined ? undefined : describeMethod(type, name, owner.options);
    const inputs = method?.validated && method.binds ? handlerOf(type, name as string, share)?.inputs : undefined;
    if (!method || !inputs?.some((input) => input.index === index)) return undefined;
    const { parameters } = owner.validator.engine.catalog.methodModel(method.type, method.name, inputs);
    return parameters.find((parameter) => parameter.index === index)?.element;
  };
  const known = new Map<number, readonly unknown[]>();
  return (index, own) =>
    getOrCreate(known, index, () => {
      const pipes = sharedAt?.(index, own) ?? shared;
      const theirs = [...pipes, ...own].filter(isTheirs);
      const element = theirs.length > 0 ? elementAt(index) : undefined;
      const { engine } = owner.validator;
      if (!element || !tellsKeysApart(engine, element)) return pipes;
      const onlyAdd = [...pipes, ...own].every((pipe) => isOurs(pipe) || onlyAddsKeys(pipe));
      const trust = theirs.some(takesFromRequest) ? 'none' : onlyAdd ? 'all' : 'unused';
      return [watcher(engine, element, index, theirs, trust), ...pipes];
    });
}

function tellsKeysApart({ catalog, options }: Engine, element: Element): boolean {
  if (!cascades(element)) return false;
  if (options.projectTypes !== undefined || options.unknownProperties.input !== 'keep') return true;
  return asksToStrip(catalog, element) || asksToReject(catalog, element);
}

/**
 * After the pipes, a key that the client sent too could not be told from the client's, and would be stripped. Then a client
 * could take the tenant's id out of its own request by sending one. So the pipes do not get the unknown keys that they
 * write, at any depth, and pipes that only add keys get no unknown key at all.
 */
function watcher(
  engine: Engine,
  element: Element,
  index: number,
  pipes: readonly unknown[],
  trust: Trust,
): PipeTransform {
  const written = new Set(pipes.flatMap(keysWrittenBy));
  const descriptions = new Map([[element, engine.options.unknownProperties.input]]);
  const { isStripped } = keyRulesOf(engine.catalog, descriptions, false);
  const read = pipes.flatMap(namesReadBy);
  const nested = [...written]
    .flatMap((path) => /\.([^.]+)$/.exec(path)?.[1] ?? [])
    .filter((key) => !read.includes(key));
  const names = [...written, ...nested].filter((key) => !key.includes('.'));
  const isWithheld = (key: string, isNested: boolean): boolean => (isNested ? nested.includes(key) : written.has(key));
  return {
    transform(input: unknown): unknown {
      if (!Array.isArray(input) && !isPlainObject(input)) return input;
      let given: object = input;
      let setAside: object | undefined;
      if (trust === 'all' && isPlainObject(input) && Object.keys(input).some(isStripped)) {
        given = pick(input, (key) => !isStripped(key));
        setAside = pick(input, (key) => isStripped(key) && !written.has(key));
      }
      let hasName = false;
      const sent = copyData(given, (copy) => (hasName ||= names.some((name) => Object.hasOwn(copy, name)))) as object;
      if (hasName && withholdKeys(engine.catalog, descriptions, sent, isWithheld)) given = copyData(sent) as object;
      notePipeInput(input, index, { sent, written, trust, setAside });
      return given;
    },
  };
}

function pick(object: object, keeps: (key: string) => boolean): object {
  return Object.fromEntries(Object.entries(object).filter(([key]) => keeps(key)));
}
