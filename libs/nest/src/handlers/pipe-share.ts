import { ValidationPipe } from '@nestjs/common';
import {
  type Class,
  type DeclarationProblem,
  type DeclarationWarning,
  elementsOf,
  type Engine,
  type EngineValidator,
  getOrCreate,
  inspectElements,
  ReachQuery,
  sharedKey,
  sharedState,
  userClassOf,
  valueClassFor,
  warningsOf,
} from '../../../core/src/internal.js';
import type { PipesByParameter } from '../nest-internals/hooks/handler-calls.js';
import { graphqlTypeOf } from '../nest-internals/handler-metadata.js';
import { ownPipesOf } from '../nest-internals/own-pipes.js';
import type { PipeReplacement, PipeReplacementFactory } from '../options/pipe-replacement.js';
import type { ValidationModuleOptions } from '../options/validation.options.js';
import { describeMethod, type MethodDescription } from '../reflection/method-description.js';
import { methodsOf } from '../reflection/method-site.js';
import type { ClientArgument } from './client-arguments.js';
import { withoutRuleSources } from './handler-problems.js';

interface Owner {
  readonly validator: EngineValidator;
  readonly options: ValidationModuleOptions;
}

/**
 * Why this library checks an argument: for its class, a decorator on the parameter or handler, or its declared type.
 */
type Claim = 'class' | 'decorator' | 'type' | 'none';

interface KnownMethod {
  readonly method: MethodDescription;
  /** By the index of the parameter. */
  readonly claims: (Claim | undefined)[];
}

const problemsOfClasses = new ReachQuery((model, catalog) => [
  ...model.problems,
  ...inspectElements(catalog, elementsOf(model), 'shallow').problems,
]);
const warningsOfClasses = new ReachQuery((model, catalog) => warningsOf(catalog, [], [model]));

const factoryKey = sharedKey('PipeReplacement');
const shares = sharedState('pipeShares', () => new WeakMap<EngineValidator, PipeShare>());

/** Undefined unless the options come from `validationPipeOptions`. */
export function pipeShareOf({ validator, options }: Owner): PipeShare | undefined {
  const create = Reflect.get(options, factoryKey) as PipeReplacementFactory | undefined;
  return create && getOrCreate(shares, validator, () => new PipeShare(validator, create));
}

/**
 * Divides the arguments of handlers between this library and `ValidationPipe`. An argument is "ours" if it has any of
 * our decorators or a declared type. The pipe gets the rest.
 */
export class PipeShare {
  readonly replacement: PipeReplacement;
  private readonly unreached = new WeakMap<Class, Set<string>>();
  private readonly methodNames = new WeakMap<Class, readonly string[]>();
  private readonly methods = new WeakMap<Engine, WeakMap<Class, Map<string, KnownMethod>>>();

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

  /** Takes the pipes that Nest applies to a whole handler, and returns which of them each parameter gets. */
  pipesByParameter(type: Class, instance: object, callback: unknown, pipes: readonly unknown[]): PipesByParameter {
    const names = getOrCreate(this.methodNames, type, () => methodsOf(type).map((found) => found.name));
    const name = names.find((candidate) => Reflect.get(instance, candidate) === callback);
    if (name === undefined) return () => pipes;
    const others = pipes.filter((pipe) => pipe !== this.replacement.pipe);
    if (others.length === pipes.length) getOrCreate(this.unreached, type, () => new Set()).add(name);
    const endingWithOurs = pipes.at(-1) === this.replacement.pipe ? [...others, this.replacement.lastPipe] : pipes;
    const known = new Map<number, readonly unknown[]>();
    return (index, own) =>
      getOrCreate(known, index, () => {
        const claim = this.claim(type, name, index);
        // A parameter with its own pipes keeps the global pipe despite a declared type, since they were written for its
        // output.
        if (claim === 'decorator' || (claim === 'type' && own.length === 0)) return others;
        return own.length === 0 ? endingWithOurs : pipes;
      });
  }

  /**
   * Whether the global pipe runs on an argument. It misses headers, the microservices of a hybrid application and, in
   * older versions of Nest, gateways.
   */
  reaches(type: Class, name: string, argument: ClientArgument): boolean {
    return argument.in !== 'header' && !this.unreached.get(type)?.has(name);
  }

  /**
   * The arguments that this library binds and checks. `trustsPipe` is false for a handler that another library calls.
   */
  ours(type: Class, name: string, all: readonly ClientArgument[], trustsPipe = true): ClientArgument[] {
    return all.flatMap((argument) => {
      const claim = this.claim(type, name, argument.index);
      if (!trustsPipe || !this.reaches(type, name, argument))
        return claim !== 'none' || this.known(type, name).method.validated ? argument : [];
      // The pipe has already replaced a missing body with `{}`, so it is checked as an empty object and not as missing.
      if (claim === 'class') return { ...argument, isContent: false };
      return claim === 'none' ? [] : argument;
    });
  }

  /** Whether only its declared type makes the argument ours. */
  isOursByType(type: Class, name: string, index: number): boolean {
    return this.claim(type, name, index) === 'type';
  }

  /**
   * The mistakes that keep an argument with the pipe although it has a declared type. Enforcing the type would turn
   * them into errors, and stop an application that starts with the pipe.
   */
  obstaclesTo(type: Class, name: string, index: number): readonly DeclarationProblem[] {
    const { method } = this.known(type, name);
    if (!this.hasDeclaredType(method, index)) return [];
    const { catalog, options } = this.validator.engine;
    const inputs = [{ index, source: 'typed', cascade: true, required: false } as const];
    const parameter = catalog.methodModel(method.type, method.name, inputs).parameters.find((at) => at.index === index);
    if (!parameter) return [];
    const { problems } = inspectElements(catalog, [parameter.element], 'shallow');
    const isError = ({ since }: DeclarationWarning): boolean => Boolean(options.strict) && since === undefined;
    return [
      ...problems,
      ...problemsOfClasses.beneath(catalog, parameter.element),
      ...warningsOfClasses.beneath(catalog, parameter.element).filter(isError),
    ];
  }

  private claim(type: Class, name: string, index: number): Claim {
    return (this.known(type, name).claims[index] ??= this.findClaim(type, name, index));
  }

  private known(type: Class, name: string): KnownMethod {
    const ofEngine = getOrCreate(this.methods, this.validator.engine, () => new WeakMap());
    const ofClass = getOrCreate(ofEngine, type, () => new Map());
    return getOrCreate(ofClass, name, () => ({ method: describeMethod(type, name), claims: [] }));
  }

  private findClaim(type: Class, name: string, index: number): Claim {
    const { method } = this.known(type, name);
    const holdsOurs = (candidate: unknown): boolean => {
      const held = userClassOf(candidate);
      return held !== undefined && this.replacement.holdsOurRules(held);
    };
    const declared = method.parameterClass(index);
    if (holdsOurs(declared)) return 'class';

    if (method.isSkipped) return 'none';
    const annotation = method.validated;
    const { catalog } = this.validator.engine;
    const { parameters = [] } = catalog.constrainedMethods(method.type).includes(method.name)
      ? withoutRuleSources(this.validator.engine).methodModel(method.type, method.name)
      : {};
    const uses = parameters.find((parameter) => parameter.index === index)?.element.uses ?? [];
    const isValueType = valueClassFor(catalog.valueClasses, declared) !== undefined;
    const isClaimed =
      uses.some(({ definition: { role } }) => role !== 'allow' && role !== 'sensitive') ||
      (annotation !== undefined && (!declared || isValueType || annotation.groups !== undefined)) ||
      holdsOurs(graphqlTypeOf(method.type, method.name, index)) ||
      holdsOurs(ownPipesOf(method.type, method.name, index).items);
    if (isClaimed) return 'decorator';
    const isWaived = uses.some(({ definition: { role } }) => role === 'allow');
    const isTyped =
      !isWaived && this.hasDeclaredType(method, index) && this.obstaclesTo(type, name, index).length === 0;
    return isTyped ? 'type' : 'none';
  }

  /** Whether a parameter has a declared type other than a class. For a class, its properties decide who checks it. */
  private hasDeclaredType(method: MethodDescription, index: number): boolean {
    const declared = this.validator.engine.options.projectTypes?.methodOf(method.type, method.name)?.parameters[index];
    return declared !== undefined && declared.type.kind !== 'any' && !method.parameterClass(index);
  }
}
