import {
  auditShortcut,
  type Class,
  type DeclarationProblem,
  type DeclarationWarning,
  type Element,
  type Engine,
  getOrCreate,
  methodLevelsOf,
  nameOf,
  SharedInspection,
  unusedGroups,
} from '../../../core/src/internal.js';
import type { Group } from '../../../core/src/index.js';
import { unknownClassProblems } from '../application/declared-types.js';
import type { ModuleHost } from '../application/module-host.js';
import { isSkippedClass, isValidatedByContract } from '../reflection/validated-metadata.js';
import { methodDescriber, type MethodDescription } from '../reflection/method-description.js';
import { type FoundMethod, methodsOf, namesWithoutMethod } from '../reflection/method-site.js';
import { classWarnings } from '../warnings/class-warnings.js';
import type { AuditedHandler } from '../warnings/audited-handler.js';
import { handlerWarnings, withoutTypedElsewhere } from '../warnings/handler-warnings.js';
import { asNewWarning } from '../warnings/as-warning.js';
import { type AuditContext, auditMethod } from './method-audit.js';
import { ProvidersInUse } from './providers-in-use.js';

/** Finds the mistakes in the declarations of an application's classes. It builds models, but no plans. */
export class ClassAudit implements AuditContext {
  readonly problems: DeclarationProblem[] = [];
  readonly warnings: DeclarationWarning[] = [];
  private readonly handlers: AuditedHandler[] = [];
  /** The methods of the class at hand, by the `groups` that they share. */
  private readonly grouped = new Map<readonly Group[], { names: string[]; elements: Element[] }>();
  readonly providersInUse: ProvidersInUse;
  readonly inspection: SharedInspection;

  /** `isComplete` means that Nest has linked all providers. */
  constructor(
    readonly engine: Engine,
    isComplete: boolean,
  ) {
    this.providersInUse = new ProvidersInUse(isComplete);
    this.inspection = new SharedInspection(engine.catalog);
  }

  add(host: ModuleHost, type: Class): void {
    const methods = methodsOf(type);
    if (host.options.advice)
      for (const found of methods) this.providersInUse.addAdvice(host, type, found, this.problems);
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
    for (const [groups, { names, elements }] of this.grouped) {
      const location = names.length === 1 ? `${nameOf(type)}.${names[0]}` : nameOf(type);
      const unused = unusedGroups(catalog, location, groups, elements);
      this.warnings.push(...(isValidatedByContract(type) ? unused.map(asNewWarning) : unused));
    }
    this.grouped.clear();
  }

  /** For an application that keeps no request context. */
  addMissingContext(): void {
    for (const problem of this.providersInUse.missingContext()) {
      if (this.providersInUse.newToAudit.has(problem.location)) this.warnings.push(asNewWarning(problem));
      else this.problems.push(problem);
    }
  }

  /** Throws what was found, with `problems` from elsewhere, or logs the warnings. Call it once global pipes are set. */
  report(problems: readonly DeclarationProblem[] = []): void {
    const warnings = [
      ...withoutTypedElsewhere(this.engine, this.handlers, this.warnings),
      ...handlerWarnings(this.engine, this.handlers),
    ];
    this.engine.reporter.report([...this.problems, ...problems], warnings);
  }

  private addMethod(host: ModuleHost, type: Class, found: FoundMethod, method: MethodDescription): void {
    const { problems, warnings, handlerSite, grouped } = auditMethod(this, host, type, found, method);
    this.problems.push(...problems);
    this.warnings.push(...warnings);
    if (handlerSite) this.handlers.push(handlerSite);
    if (!grouped) return;
    const sharing = getOrCreate(this.grouped, grouped.groups, () => ({ names: [], elements: [] }));
    sharing.names.push(method.name);
    sharing.elements.push(...grouped.elements);
  }
}
