import {
  type Catalog,
  checksThatRun,
  type Class,
  cleaningProblems,
  type DeclarationProblem,
  type DeclarationWarning,
  type Element,
  type Engine,
  groupsProblem,
  inputElementsOf,
  isConstrainedByContract,
  matchesGroups,
  methodElements,
  type MethodModel,
  missingCascades,
  passesOf,
  type SharedInspection,
  type Use,
} from '../../../core/src/internal.js';
import { Default, type Group } from '../../../core/src/index.js';
import type { ModuleHost } from '../application/module-host.js';
import { callAdapterOf } from '../calls/call-adapter.js';
import type { Handler } from '../handlers/handler.js';
import { handlerOf } from '../handlers/handler-of.js';
import type { ValidatedOptions } from '../reflection/validated-metadata.js';
import type { MethodDescription } from '../reflection/method-description.js';
import type { FoundMethod } from '../reflection/method-site.js';
import { isReferenceResolver } from '../nest-internals/handler-metadata.js';
import { type AuditedHandler, hasNothingToCheck } from '../warnings/audited-handler.js';
import { inputWarnings } from '../warnings/handler-warnings.js';
import { stripWarnings } from '../warnings/strip-warnings.js';
import { pipeShareOf } from '../handlers/pipe-share.js';
import { reportOnlyProblems } from '../options/report-only.js';
import { waiveUnsoundResultType } from './result-type.js';
import { asNewWarning, asWarning } from '../warnings/as-warning.js';
import { missingValidated } from '../warnings/missing-validated.js';
import { isSync, ProvidersInUse } from './providers-in-use.js';

/** What the audits of many methods share. */
export interface AuditContext {
  readonly engine: Engine;
  readonly inspection: SharedInspection;
  readonly providersInUse: ProvidersInUse;
}

export interface MethodFindings {
  readonly problems: DeclarationProblem[];
  readonly warnings: DeclarationWarning[];
  /** Set for a handler, whose input can be inspected only once global pipes are set. */
  readonly handlerSite?: AuditedHandler;
  /** Set where `@Validated` lists groups. They are inspected together with the other methods that share the list. */
  readonly grouped?: { readonly groups: readonly Group[]; readonly elements: readonly Element[] };
}

type MethodTarget = Omit<AuditedHandler, 'handler'> & { readonly handler: Handler | undefined };

/** Finds the mistakes of one method of `subject`. Where an earlier release let them pass, they are only warnings. */
export function auditMethod(
  context: AuditContext,
  host: ModuleHost,
  subject: Class,
  member: FoundMethod,
  method: MethodDescription,
): MethodFindings {
  const { catalog } = context.engine;
  const { type, name, isElsewhere } = method;
  const handler = handlerOf(subject, member.name, pipeShareOf(host));
  const target = { host, type: isElsewhere ? type : subject, found: { ...member, name }, method, handler };
  const trial = (): MethodFindings =>
    inspect({ ...context, providersInUse: new ProvidersInUse(context.providersInUse.isComplete) }, target);
  const waived = waiveUnsoundResultType(catalog, method, trial);
  const { problems, warnings, grouped } = inspect(context, target);
  const handlerSite = handler && { ...target, handler };
  if (isElsewhere) {
    return { problems: [], warnings: [...waived, ...warnings, ...problems.map(asWarning)], handlerSite, grouped };
  }
  if (isNewToAudit(catalog, subject, member, method)) {
    context.providersInUse.newToAudit.add(method.location);
    return {
      problems: [],
      warnings: [...waived, ...[...warnings, ...problems].map(asNewWarning)],
      handlerSite,
      grouped,
    };
  }
  return { problems, warnings: [...waived, ...warnings], handlerSite, grouped };
}

/** Release 0.2 did not look at contracts or at reference resolvers. */
function isNewToAudit(
  catalog: Catalog,
  subject: Class,
  member: FoundMethod,
  { type, name, validated }: MethodDescription,
): boolean {
  if (isConstrainedByContract(subject, name, catalog.sources)) return true;
  // On a reference resolver, constraints without `@Validated` were an error already.
  return (
    isReferenceResolver(member.method) && (validated !== undefined || !catalog.constrainedMethods(type).includes(name))
  );
}

function inspect({ engine, inspection, providersInUse }: AuditContext, target: MethodTarget): MethodFindings {
  const { catalog } = engine;
  const { host, type, found, method, handler } = target;
  const { location, validated } = method;
  if (!validated) return { problems: unvalidatedProblems(engine, target), warnings: [] };

  const malformed = [...groupProblems(location, validated), ...reportOnlyProblems(location, validated.reportOnly)];
  // A handler with nothing to check gets no model. That is most of them under `validationPipeOptions`, so it shortens
  // start-up.
  if (handler && validated.groups === undefined && hasNothingToCheck({ type, found, handler }, catalog)) {
    return { problems: malformed, warnings: [] };
  }
  const model = catalog.methodModel(type, found.name, handler?.inputs);
  const reached = inspection.of(model);
  const problems = [
    ...malformed,
    ...reached.problems,
    ...(handler?.problems(engine) ?? []),
    ...cleaningProblems(model, method.binds ? handler?.inputs : []),
  ];
  const warnings = [...reached.warnings, ...stripWarnings(model, method, handler)];
  const adapted = adaptedInputOf(catalog, method);
  if (adapted) {
    problems.push(...adapted.flatMap((element) => missingCascades(catalog, element)));
    warnings.push(...inputWarnings(engine, adapted));
  }
  const validators = new Map(
    reached.validators.map((reference) => [
      reference,
      providersInUse.add(location, () => host.validatorSource(reference), problems),
    ]),
  );
  if (malformed.length > 0) return { problems, warnings };

  // Groups that a function picks are not known here. A mistake in them is thrown by the call that picks them.
  const groups = typeof validated.groups === 'function' ? undefined : validated.groups;
  if (!handler && isSync(found) && (validators.size > 0 || reached.hasAsyncCheck)) {
    problems.push(
      ...providersInUse.waitingProblems(location, runningChecks(catalog, model, groups, method), validators),
    );
  }
  return { problems, warnings, grouped: groups && { groups, elements: methodElements(model) } };
}

function unvalidatedProblems(engine: Engine, { type, found, method, handler }: MethodTarget): DeclarationProblem[] {
  const { catalog } = engine;
  const hasConstraints =
    catalog.constrainedMethods(type).includes(found.name) && !onlyAllows(catalog.methodModel(type, found.name));
  return hasConstraints || handler?.takesConstrainedClass(engine)
    ? [missingValidated(method.location, hasConstraints)]
    : [];
}

/** The input of a method that a library calls without Nest, such as the data of a job. */
function adaptedInputOf(catalog: Catalog, { type, name }: MethodDescription): Element[] | undefined {
  const inputs = callAdapterOf(type, name)?.inputs;
  return inputs && inputElementsOf(catalog.methodModel(type, name, inputs));
}

/** The checks of a call in `groups`, with those that are only reported. */
function runningChecks(
  catalog: Catalog,
  model: MethodModel,
  groups: readonly Group[] | undefined,
  { reportOnly }: MethodDescription,
): Use[] {
  const running = typeof reportOnly === 'object' ? [...(groups?.length ? groups : [Default]), ...reportOnly] : groups;
  return [...checksThatRun(catalog, model, methodElements(model), passesOf(running))].filter((use) =>
    matchesGroups(use, running),
  );
}

/**
 * Whether the method's only constraint is `@Allow()`. A custom parameter decorator may add that to a handler that is
 * not validated.
 */
function onlyAllows(method: MethodModel): boolean {
  const uses = methodElements(method).flatMap((element) => element.uses);
  return method.problems.length === 0 && uses.every(({ definition }) => definition.role === 'allow');
}

function groupProblems(location: string, { groups }: ValidatedOptions): DeclarationProblem[] {
  const problem = groups === undefined || typeof groups === 'function' ? undefined : groupsProblem(location, groups);
  return problem ? [problem] : [];
}
