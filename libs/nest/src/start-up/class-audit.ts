import {
  auditShortcut,
  checksThatRun,
  type Class,
  cleaningProblems,
  type DeclarationProblem,
  type DeclarationWarning,
  type Element,
  type Engine,
  getOrCreate,
  groupsProblem,
  isConstrainedByContract,
  inputElementsOf,
  isKnownAsync,
  matchesGroups,
  methodElements,
  methodLevelsOf,
  type MethodModel,
  missingCascades,
  nameOf,
  passesOf,
  SharedInspection,
  unusedGroups,
  validatorReferenceOf,
} from '../../../core/src/internal.js';
import { ConstraintDeclarationError, Default, type Group } from '../../../core/src/index.js';
import { unknownClassProblems } from '../application/declared-types.js';
import type { ModuleHost } from '../application/module-host.js';
import type { ProviderSource } from '../application/provider-source.js';
import { callAdapterOf } from '../calls/call-adapter.js';
import type { Handler } from '../handlers/handler.js';
import { handlerOf } from '../handlers/handler-of.js';
import { isSkippedClass, isValidatedByContract, type ValidatedOptions } from '../reflection/validated-metadata.js';
import { methodDescriber, type MethodDescription } from '../reflection/method-description.js';
import { kindOf } from '../reflection/method-kind.js';
import { type FoundMethod, methodsOf, namesWithoutMethod } from '../reflection/method-site.js';
import { isReferenceResolver } from '../nest-internals/handler-metadata.js';
import { classWarnings } from '../warnings/class-warnings.js';
import { asWarning } from '../warnings/external-warnings.js';
import { type HandlerSite, hasNothingToCheck } from '../warnings/handler-site.js';
import { handlerWarnings, inputWarnings, withoutTypedElsewhere } from '../warnings/handler-warnings.js';
import { stripWarnings } from '../warnings/strip-warnings.js';
import { pipeShareOf } from '../handlers/pipe-share.js';
import { reportOnlyProblems } from '../options/report-only.js';
import { waiveUnsoundResultType } from './result-type.js';

/** Finds the mistakes in the declarations of an application's classes. It builds models, but no plans. */
export class ClassAudit {
  readonly problems: DeclarationProblem[] = [];
  readonly warnings: DeclarationWarning[] = [];
  private readonly handlers: HandlerSite[] = [];
  /** The methods of the class at hand, by the `groups` that they share. */
  private readonly grouped = new Map<readonly Group[], { names: string[]; elements: Element[] }>();
  /** The validators and advice in use, each with the first place that uses it. */
  readonly sources = new Map<ProviderSource, string>();

  /**
   * `isComplete` means that Nest has linked all providers, so a request scope that comes from a dependency is visible.
   */
  constructor(
    private readonly engine: Engine,
    private readonly isComplete: boolean,
    private readonly inspection = new SharedInspection(engine.catalog),
  ) {}

  add(host: ModuleHost, type: Class): void {
    const methods = methodsOf(type);
    if (host.options.advice) for (const found of methods) this.addAdvice(host, type, found);
    if (host.options.enabled === false) return;
    const { catalog } = this.engine;
    if (!isSkippedClass(type)) {
      this.problems.push(
        ...catalog.classProblems(type),
        ...unknownClassProblems(this.engine.options.projectTypes, type),
      );
      this.warnings.push(...classWarnings(this.engine, type, methods));
    }
    const constrained = catalog.constrainedMethods(type);
    const describe = methodDescriber(type, host.options);
    const isSound = auditShortcut(type, catalog.sources, this.inspection.isSoundTarget);
    methods.forEach((found) => {
      const method = describe(found);
      const isDirect = !method.isElsewhere && found.handlerKinds.length === 0;
      if (method.isSkipped || (isDirect && !constrained.includes(found.name))) return;
      const { validated } = method;
      const hasGroups =
        (validated?.groups !== undefined && typeof validated.groups !== 'function') || validated?.reportOnly;
      if (!(isDirect && validated && !hasGroups && isSound(found.name))) this.addMethod(host, type, found, method);
    });
    for (const name of namesWithoutMethod(constrained, methods)) {
      // A fake need not have every method of its contract.
      if (methodLevelsOf(type).some(({ prototype, isContract }) => isContract && name in prototype)) continue;
      this.problems.push(...catalog.methodModel(type, name).problems);
    }
    const warned = this.warnings.length;
    for (const [groups, { names, elements }] of this.grouped) {
      const location = names.length === 1 ? `${nameOf(type)}.${names[0]}` : nameOf(type);
      this.warnings.push(...unusedGroups(this.engine.catalog, location, groups, elements));
    }
    if (this.grouped.size > 0 && isValidatedByContract(type)) this.addAsNew(this.problems.length, warned);
    this.grouped.clear();
  }

  /** Throws what was found, with `problems` from elsewhere, or logs the warnings. Call it once global pipes are set. */
  report(problems: readonly DeclarationProblem[] = []): void {
    const warnings = [
      ...withoutTypedElsewhere(this.engine, this.handlers, this.warnings),
      ...handlerWarnings(this.engine, this.handlers),
    ];
    this.engine.reporter.report([...this.problems, ...problems], warnings);
  }

  /** The places that use a request-scoped validator or advice. */
  requestScoped(): [ProviderSource, string][] {
    return [...this.sources].filter(([source]) => source.isRequestScoped(this.isComplete));
  }

  private addMethod(host: ModuleHost, subject: Class, member: FoundMethod, method: MethodDescription): void {
    const { type, name, isElsewhere } = method;
    const handler = handlerOf(subject, member.name, pipeShareOf(host));
    const inspectIn = (audit: ClassAudit): ClassAudit => {
      audit.inspect(host, isElsewhere ? type : subject, { ...member, name }, method, handler);
      return audit;
    };
    const trial = (): ClassAudit => inspectIn(new ClassAudit(this.engine, this.isComplete, this.inspection));
    this.warnings.push(...waiveUnsoundResultType(this.engine.catalog, method, trial));
    const [known, warned] = [this.problems.length, this.warnings.length];
    inspectIn(this);
    if (isElsewhere) this.warnings.push(...this.problems.splice(known).map(asWarning));
    else if (isConstrainedByContract(subject, name, this.engine.catalog.sources)) this.addAsNew(known, warned);
    else if (isReferenceResolver(member.method)) {
      // Constraints without `@Validated` stay an error, as they were in 0.2.
      if (method.validated || !this.engine.catalog.constrainedMethods(type).includes(name))
        this.addAsNew(known, warned);
    }
  }

  /**
   * Turns the mistakes found since these positions into warnings of 0.3. Release 0.2 did not inspect contracts or
   * reference resolvers, so a mistake there must not stop an application that started then.
   */
  private addAsNew(firstProblem: number, firstWarning: number): void {
    const found = [...this.warnings.splice(firstWarning), ...this.problems.splice(firstProblem)];
    this.warnings.push(
      ...found.map(({ code = 'indirect-method', ...mistake }) => ({ ...mistake, code, since: '0.3' as const })),
    );
  }

  private inspect(
    host: ModuleHost,
    type: Class,
    found: FoundMethod,
    method: MethodDescription,
    handler: Handler | undefined,
  ): void {
    const { catalog } = this.engine;
    const { location, validated } = method;
    if (handler) this.handlers.push({ host, type, found, handler, method });
    if (!validated) {
      const hasConstraints =
        catalog.constrainedMethods(type).includes(found.name) && !onlyAllows(catalog.methodModel(type, found.name));
      if (hasConstraints || handler?.takesConstrainedClass(this.engine))
        this.problems.push(unmarked(location, hasConstraints));
      return;
    }

    const malformed = [...groupProblems(location, validated), ...reportOnlyProblems(location, validated.reportOnly)];
    this.problems.push(...malformed);
    // A handler with nothing to check gets no model. That is most of them under `validationPipeOptions`, so it shortens
    // start-up.
    if (handler && validated.groups === undefined && hasNothingToCheck({ type, found, handler }, catalog)) return;
    // Groups that a function picks are not known here. A mistake in them is thrown by the call that picks them.
    const groups = typeof validated.groups === 'function' ? undefined : validated.groups;
    const model = catalog.methodModel(type, found.name, handler?.inputs);
    const inspection = this.inspection.of(model);
    this.problems.push(...inspection.problems, ...(handler?.problems(this.engine) ?? []));
    this.problems.push(...cleaningProblems(model, method.binds ? handler?.inputs : []));
    this.warnings.push(...inspection.warnings, ...stripWarnings(model, method, handler));
    this.addAdaptedInput(method);
    if (groups && malformed.length === 0) {
      const sharing = getOrCreate(this.grouped, groups, () => ({ names: [], elements: [] }));
      sharing.names.push(found.name);
      sharing.elements.push(...methodElements(model));
    }
    const sources = new Map(
      inspection.validators.map((reference) => [reference, this.use(location, () => host.validatorSource(reference))]),
    );
    if (handler || malformed.length > 0 || !isSync(found) || (sources.size === 0 && !inspection.hasAsyncCheck)) return;

    const waiting = new Map<string, string>();
    const { reportOnly } = method;
    const running = typeof reportOnly === 'object' ? [...(groups?.length ? groups : [Default]), ...reportOnly] : groups;
    for (const use of checksThatRun(catalog, model, methodElements(model), passesOf(running))) {
      const reference = validatorReferenceOf(use.definition);
      const source = reference && sources.get(reference);
      if (!matchesGroups(use, running)) continue;
      if (source?.isRequestScoped(this.isComplete)) waiting.set(use.definition.name, 'request-scoped');
      else if (source?.isAsync() || isKnownAsync(use)) waiting.set(use.definition.name, 'async');
    }
    for (const [name, reason] of waiting) {
      this.problems.push(cannotWait(location, `the validator of @${name} is ${reason}`));
    }
  }

  /** The input of a method that a library calls without Nest, such as the data of a job. */
  private addAdaptedInput({ type, name }: MethodDescription): void {
    const inputs = callAdapterOf(type, name)?.inputs;
    if (!inputs) return;
    const elements = inputElementsOf(this.engine.catalog.methodModel(type, name, inputs));
    this.problems.push(...elements.flatMap((element) => missingCascades(this.engine.catalog, element)));
    this.warnings.push(...inputWarnings(this.engine, elements));
  }

  private addAdvice(host: ModuleHost, type: Class, found: FoundMethod): void {
    for (const advice of host.adviceOn(type, found.name)) {
      const location = `${nameOf(type)}.${found.name}`;
      const source = this.use(location, () => host.adviceSource(advice));
      if (source?.isRequestScoped(this.isComplete) && !isHandler(found) && isSync(found)) {
        this.problems.push(cannotWait(location, `the advice ${source.name} is request-scoped`));
      }
    }
  }

  private use(location: string, find: () => ProviderSource): ProviderSource | undefined {
    try {
      const source = find();
      if (!this.sources.has(source)) this.sources.set(source, location);
      return source;
    } catch (error) {
      if (!(error instanceof ConstraintDeclarationError)) throw error;
      this.problems.push(...error.problems.map((entry) => ({ ...entry, location: `${location} (${entry.location})` })));
      return undefined;
    }
  }
}

/**
 * Whether the method's only constraint is `@Allow()`. A custom parameter decorator may add that to a handler that is
 * not validated.
 */
function onlyAllows(method: MethodModel): boolean {
  const uses = methodElements(method).flatMap((element) => element.uses);
  return method.problems.length === 0 && uses.every(({ definition }) => definition.role === 'allow');
}

function isHandler({ handlerKinds }: FoundMethod): boolean {
  return handlerKinds.length > 0;
}

function isSync({ owner, name, method }: FoundMethod): boolean {
  return kindOf(owner, name, method) === 'sync';
}

function unmarked(location: string, hasConstraints: boolean): DeclarationProblem {
  return {
    code: 'missing-validated',
    location,
    problem: `it ${hasConstraints ? 'has constraints' : 'takes a class with constraints'}, but without @Validated they would never run`,
    remedy: 'Put @Validated() on the class or the method, or @SkipValidation() if that is meant',
  };
}

function cannotWait(location: string, reason: string): DeclarationProblem {
  return {
    code: 'cannot-wait',
    location,
    problem: `${reason}, but the method is synchronous and cannot wait for it`,
    remedy: 'Declare the method async, or give it the return type Promise or Observable',
  };
}

function groupProblems(location: string, { groups }: ValidatedOptions): DeclarationProblem[] {
  const problem = groups === undefined || typeof groups === 'function' ? undefined : groupsProblem(location, groups);
  return problem ? [problem] : [];
}
