import type { PipeTransform } from '@nestjs/common';
import {
  cascades,
  cascadesOf,
  type Class,
  copyData,
  type Element,
  type Engine,
  type EngineValidator,
  followCascade,
  getOrCreate,
  isPlainObject,
  otherKeysOf,
  unknownPropertiesBeneath,
} from '../../../core/src/internal.js';
import type { PipesByParameter } from '../nest-internals/hooks/handler-calls.js';
import { isCustomPipe } from '../nest-internals/own-pipes.js';
import type { ValidationModuleOptions } from '../options/validation.options.js';
import { describeMethod } from '../reflection/method-description.js';
import { methodsOf } from '../reflection/method-site.js';
import { keysWrittenBy } from '../reflection/pipe-source.js';
import { notePipeInput } from './application-keys.js';
import { handlerOf } from './handler-of.js';
import { pipeShareOf } from './pipe-share.js';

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
  const isTheirs = (pipe: unknown): boolean =>
    pipe !== share?.replacement.pipe && pipe !== share?.replacement.lastPipe && isCustomPipe(pipe);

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
      return element && tellsKeysApart(engine, element) ? [watcher(engine, element, index, theirs), ...pipes] : pipes;
    });
}

function tellsKeysApart({ catalog, options }: Engine, element: Element): boolean {
  const settings = [
    options.unknownProperties.input,
    ...cascadesOf(element).map(({ unknownProperties = 'keep' }) => unknownProperties),
    ...unknownPropertiesBeneath(catalog, element),
  ];
  return cascades(element) && (options.projectTypes !== undefined || settings.some((setting) => setting !== 'keep'));
}

function watcher(engine: Engine, element: Element, index: number, pipes: readonly unknown[]): PipeTransform {
  const written = new Set(pipes.flatMap(keysWrittenBy));
  // After the pipes, a key that the client sent too could not be told from the client's, and would be stripped. Then a
  // client could take the tenant's id out of its own request by sending one.
  const withheld = [...written].filter((key) => isStripped(engine, element, key));
  const without = (object: unknown): unknown =>
    isPlainObject(object) && withheld.some((key) => Object.hasOwn(object, key))
      ? Object.fromEntries(Object.entries(object).filter(([key]) => !withheld.includes(key)))
      : object;
  return {
    transform(input: unknown): unknown {
      if (!Array.isArray(input) && !isPlainObject(input)) return input;
      const given = Array.isArray(input) && withheld.length > 0 ? input.map(without) : without(input);
      notePipeInput(input, index, { sent: copyData(given), written });
      return given;
    },
  };
}

function isStripped({ catalog, options }: Engine, element: Element, key: string): boolean {
  return cascadesOf(element).every((node) => {
    const outer = { partial: false, unknownProperties: options.unknownProperties.input };
    const { settings, targets } = followCascade(catalog, node, outer);
    const models = targets.map((target) => target.model());
    const properties = models.flatMap((model) => [...model.properties.values()]);
    const isNamed = properties.some((property) => property.key === key || property.element.inputKey === key);
    return settings.unknownProperties === 'strip' && !isNamed && !models.some(otherKeysOf);
  });
}
