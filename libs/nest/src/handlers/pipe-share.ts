import { ValidationPipe } from '@nestjs/common';
import {
  type Class,
  type EngineValidator,
  getOrCreate,
  sharedKey,
  sharedState,
  userClassOf,
  valueClassFor,
} from '../../../core/src/internal.js';
import type { PipesByParameter } from '../nest-internals/handler-calls.js';
import { graphqlTypeOf } from '../nest-internals/handler-metadata.js';
import { ownPipesOf } from '../nest-internals/own-pipes.js';
import type { PipeReplacement, PipeReplacementFactory } from '../options/pipe-replacement.js';
import type { ValidationModuleOptions } from '../options/validation.options.js';
import { describeMethod } from '../reflection/method-description.js';
import { methodsOf } from '../reflection/method-site.js';
import type { ClientArgument } from './client-arguments.js';
import { withoutRuleSources } from './handler-problems.js';

interface Owner {
  readonly validator: EngineValidator;
  readonly options: ValidationModuleOptions;
}

/** Why an argument is ours: for its class, or for what stands on the parameter or the handler. */
type Claim = 'class' | 'decorator' | undefined;

const factoryKey = sharedKey('PipeReplacement');
const shares = sharedState('pipeShares', () => new WeakMap<EngineValidator, PipeShare>());

/** Undefined unless the options come from `validationPipeOptions`. */
export function pipeShareOf({ validator, options }: Owner): PipeShare | undefined {
  const create = Reflect.get(options, factoryKey) as PipeReplacementFactory | undefined;
  return create && getOrCreate(shares, validator, () => new PipeShare(validator, create));
}

/** Shares out the arguments of handlers: those that have any of our decorators are ours, and the rest the pipe's. */
export class PipeShare {
  readonly replacement: PipeReplacement;
  private readonly unreached = new WeakMap<Class, Set<string>>();

  constructor(
    private readonly validator: EngineValidator,
    create: PipeReplacementFactory,
  ) {
    this.replacement = create({
      Pipe: ValidationPipe,
      compiles: validator.engine.isCompiled,
      catalogs: () => ({ all: validator.engine.catalog, withoutRuleSources: withoutRuleSources(validator.engine) }),
    });
  }

  /** Sees the shared pipes that Nest gives a handler, and says which of them each parameter is to get. */
  pipesByParameter(type: Class, instance: object, callback: unknown, pipes: readonly unknown[]): PipesByParameter {
    const name = methodsOf(type).find((found) => Reflect.get(instance, found.name) === callback)?.name;
    if (name === undefined) return () => pipes;
    const others = pipes.filter((pipe) => pipe !== this.replacement.pipe);
    if (others.length === pipes.length) getOrCreate(this.unreached, type, () => new Set()).add(name);
    const endingWithOurs = pipes.at(-1) === this.replacement.pipe ? [...others, this.replacement.lastPipe] : pipes;
    const known = new Map<number, readonly unknown[]>();
    return (index, own) =>
      getOrCreate(known, index, () => {
        if (this.claim(type, name, index) === 'decorator') return others;
        return own.length === 0 ? endingWithOurs : pipes;
      });
  }

  /** Global pipes miss headers, the microservices of a hybrid application and, in older versions of Nest, gateways. */
  reaches(type: Class, name: string, argument: ClientArgument): boolean {
    return argument.in !== 'header' && !this.unreached.get(type)?.has(name);
  }

  /** The arguments that are bound and checked here. The pipe is not trusted with those of a library's handler. */
  ours(type: Class, name: string, all: readonly ClientArgument[], trustsPipe = true): ClientArgument[] {
    return all.flatMap((argument) => {
      const claim = this.claim(type, name, argument.index);
      if (!trustsPipe || !this.reaches(type, name, argument))
        return claim || describeMethod(type, name).validated ? argument : [];
      // The pipe has put `{}` in the place of a missing body, which is to be checked as that.
      if (claim === 'class') return { ...argument, isContent: false };
      return claim ? argument : [];
    });
  }

  private claim(type: Class, name: string, index: number): Claim {
    const method = describeMethod(type, name);
    const holdsOurs = (candidate: unknown): boolean => {
      const held = userClassOf(candidate);
      return held !== undefined && this.replacement.holdsOurRules(held);
    };
    const declared = method.parameterClass(index);
    if (holdsOurs(declared)) return 'class';

    if (method.isSkipped) return undefined;
    const annotation = method.validated;
    const { parameters } = withoutRuleSources(this.validator.engine).methodModel(method.type, method.name);
    const uses = parameters.find((parameter) => parameter.index === index)?.element.uses ?? [];
    const isValueType = valueClassFor(this.validator.engine.catalog.valueClasses, declared) !== undefined;
    const isClaimed =
      uses.some(({ definition: { role } }) => role !== 'allow' && role !== 'sensitive') ||
      (annotation !== undefined && (!declared || isValueType || annotation.groups !== undefined)) ||
      holdsOurs(graphqlTypeOf(method.type, method.name, index)) ||
      holdsOurs(ownPipesOf(method.type, method.name, index).items);
    return isClaimed ? 'decorator' : undefined;
  }
}
