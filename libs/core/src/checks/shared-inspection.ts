import type { ClassModel, Element, MethodModel, ValidatorReference } from '../elements/element.js';
import type { DeclarationProblem, DeclarationWarning } from '../errors/constraint-declaration.error.js';
import type { Catalog } from '../model/catalog.js';
import type { Class } from '../shared/class.js';
import { getOrCreate, unique } from '../shared/collections.js';
import { warningsOf } from './element-warnings.js';
import { elementsOf, inspectElements, methodElements } from './inspection.js';

export interface Findings {
  readonly problems: readonly DeclarationProblem[];
  readonly warnings: readonly DeclarationWarning[];
  readonly validators: readonly ValidatorReference[];
  readonly hasAsyncCheck: boolean;
}

/** What some elements say themselves, and the models that they cascade into. */
interface OwnFindings extends Findings {
  readonly next: readonly ClassModel[];
}

/**
 * Inspects many methods, and each class that they reach only once. Keep it for one audit only, since a later
 * `@ValidatorFor` can change the answers.
 */
export class SharedInspection {
  private readonly own = new Map<ClassModel, OwnFindings>();
  private readonly reached = new Map<ClassModel, Findings>();
  private readonly settled = new Map<Class, boolean>();

  constructor(private readonly catalog: Catalog) {}

  /** The findings on a method and on all that it cascades into. */
  of(method: MethodModel): Findings {
    const elements = methodElements(method);
    return this.withReach(this.inspect(elements, method.problems, warningsOf(this.catalog, elements, [], [method])));
  }

  /** Whether a cascade into `type` meets rules, but no mistake, no validator class and nothing to wait for. */
  readonly isSettled = (type: Class): boolean =>
    getOrCreate(this.settled, type, () => {
      const findings = this.withReach(this.inspect([this.catalog.rootElement(type)], [], []));
      return isEmpty(findings) && this.catalog.hasRules(type);
    });

  private inspect(
    elements: readonly Element[],
    ownerProblems: readonly DeclarationProblem[],
    warnings: readonly DeclarationWarning[],
  ): OwnFindings {
    const { problems, validators, hasAsyncCheck, models } = inspectElements(this.catalog, elements, 'shallow');
    return { problems: [...ownerProblems, ...problems], warnings, validators, hasAsyncCheck, next: models };
  }

  private withReach(own: OwnFindings): Findings {
    return merge([own, ...own.next.map((model) => getOrCreate(this.reached, model, () => this.walk(model)))]);
  }

  private walk(start: ClassModel): Findings {
    const parts: Findings[] = [];
    const models = new Set([start]);
    for (const model of models) {
      const known = this.reached.get(model);
      parts.push(known ?? this.ownFindingsOf(model));
      if (!known) for (const next of this.ownFindingsOf(model).next) models.add(next);
    }
    const findings = merge(parts);
    // Then none of them leads to anything either.
    if (isEmpty(findings)) for (const model of models) this.reached.set(model, findings);
    return findings;
  }

  private ownFindingsOf(model: ClassModel): OwnFindings {
    return getOrCreate(this.own, model, () =>
      this.inspect(elementsOf(model), model.problems, warningsOf(this.catalog, [], [model])),
    );
  }
}

function isEmpty({ problems, warnings, validators, hasAsyncCheck }: Findings): boolean {
  return problems.length + warnings.length + validators.length === 0 && !hasAsyncCheck;
}

function merge(all: readonly Findings[]): Findings {
  const parts = all.filter((part) => !isEmpty(part));
  if (parts.length < 2) return parts[0] ?? (all[0] as Findings);
  return {
    problems: unique(parts.flatMap(({ problems }) => problems)),
    warnings: unique(parts.flatMap(({ warnings }) => warnings)),
    validators: unique(parts.flatMap(({ validators }) => validators)),
    hasAsyncCheck: parts.some(({ hasAsyncCheck }) => hasAsyncCheck),
  };
}
