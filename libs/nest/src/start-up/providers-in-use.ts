import {
  type Class,
  type DeclarationProblem,
  isKnownAsync,
  nameOf,
  type Use,
  type ValidatorReference,
  validatorReferenceOf,
} from '../../../core/src/internal.js';
import { ConstraintDeclarationError } from '../../../core/src/index.js';
import type { ModuleHost } from '../application/module-host.js';
import type { ProviderSource } from '../application/provider-source.js';
import { kindOf } from '../reflection/method-kind.js';
import type { FoundMethod } from '../reflection/method-site.js';

/** Collects the validators and advice that methods use, and finds those that are missing or cannot be waited for. */
export class ProvidersInUse {
  /** Each provider, with the first place that uses it. */
  readonly sources = new Map<ProviderSource, string>();
  /** The methods that release 0.2 did not audit, whose mistakes are only warnings. */
  readonly newToAudit = new Set<string>();

  /** `isComplete` means that Nest has linked all providers, so a request scope that comes from a dependency is visible. */
  constructor(readonly isComplete: boolean) {}

  /** The places that use a request-scoped validator or advice. */
  requestScoped(): [ProviderSource, string][] {
    return [...this.sources].filter(([source]) => source.isRequestScoped(this.isComplete));
  }

  /** The mistakes of an application that keeps no request context. */
  missingContext(): DeclarationProblem[] {
    return this.requestScoped().map(([source, location]) => ({
      code: 'no-request',
      location,
      problem: `${source.name} is request-scoped, but the application keeps no request context`,
      remedy: 'Set the module option requestContext to true',
    }));
  }

  /** Notes the advice on a method, and adds its mistakes to `problems`. */
  addAdvice(host: ModuleHost, type: Class, found: FoundMethod, problems: DeclarationProblem[]): void {
    for (const advice of host.adviceOn(type, found.name)) {
      const location = `${nameOf(type)}.${found.name}`;
      const source = this.add(location, () => host.adviceSource(advice), problems);
      if (source?.isRequestScoped(this.isComplete) && found.handlerKinds.length === 0 && isSync(found)) {
        problems.push(cannotWait(location, `the advice ${source.name} is request-scoped`));
      }
    }
  }

  /** Notes the provider that `find` gives. If there is none, it adds the reason to `problems`. */
  add(location: string, find: () => ProviderSource, problems: DeclarationProblem[]): ProviderSource | undefined {
    try {
      const source = find();
      if (!this.sources.has(source)) this.sources.set(source, location);
      return source;
    } catch (error) {
      if (!(error instanceof ConstraintDeclarationError)) throw error;
      problems.push(...error.problems.map((entry) => ({ ...entry, location: `${location} (${entry.location})` })));
      return undefined;
    }
  }

  /** The mistakes of a synchronous method that runs `checks`: one for each validator that it would have to wait for. */
  waitingProblems(
    location: string,
    checks: readonly Use[],
    validators: ReadonlyMap<ValidatorReference, ProviderSource | undefined>,
  ): DeclarationProblem[] {
    const waiting = new Map<string, string>();
    for (const use of checks) {
      const reference = validatorReferenceOf(use.definition);
      const source = reference && validators.get(reference);
      if (source?.isRequestScoped(this.isComplete)) waiting.set(use.definition.name, 'request-scoped');
      else if (source?.isAsync() || isKnownAsync(use)) waiting.set(use.definition.name, 'async');
    }
    return [...waiting].map(([name, reason]) => cannotWait(location, `the validator of @${name} is ${reason}`));
  }
}

export function isSync({ owner, name, method }: FoundMethod): boolean {
  return kindOf(owner, name, method) === 'sync';
}

function cannotWait(location: string, reason: string): DeclarationProblem {
  return {
    code: 'cannot-wait',
    location,
    problem: `${reason}, but the method is synchronous and cannot wait for it`,
    remedy: 'Declare the method async, or give it the return type Promise or Observable',
  };
}
