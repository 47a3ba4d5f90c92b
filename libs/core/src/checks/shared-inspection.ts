import type { ClassModel, Element, MethodModel, ValidatorReference } from '../elements/element.js';
import type { DeclarationProblem, DeclarationWarning } from '../errors/constraint-declaration.error.js';
import type { Catalog } from '../model/catalog.js';
import type { Class } from '../shared/class.js';
import { getOrCreate, unique } from '../shared/collections.js';
import { ambiguousSizes } from './ambiguous-size.js';
import { warningsOf } from './element-warnings.js';
import { inspectElements } from './inspection.js';
import { forgottenCascades } from './missing-cascades.js';
import { ReachQuery } from './reach-query.js';
import { elementsOf, methodElements } from '../elements/element-queries.js';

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
  private readonly ofClasses = new ReachQuery((model) => {
    const findings = this.inspect(elementsOf(model), model.problems, warningsOf(this.catalog, [], [model]));
    return isEmpty(findings) ? [] : [findings];
  });
  private readonly soundTargets = new Map<Class, boolean>();

  constructor(private readonly catalog: Catalog) {}

  /** The findings on a method and on all that it cascades into. */
  of(method: MethodModel): Findings {
    const elements = methodElements(method);
    const warnings = [
      ...warningsOf(this.catalog, elements, [], [method]),
      ...method.parameters.flatMap(({ element }) => this.argumentWarnings(element)),
    ];
    return this.withReach(this.inspect(elements, method.problems, warnings));
  }

  /** Whether a cascade into `type` meets rules, but no mistake, no validator class and nothing to wait for. */
  readonly isSoundTarget = (type: Class): boolean =>
    getOrCreate(this.soundTargets, type, () => {
      const root = this.catalog.rootElement(type);
      const findings = this.withReach(this.inspect([root], [], this.argumentWarnings(root)));
      return isEmpty(findings) && this.catalog.hasRules(type);
    });

  private argumentWarnings(element: Element): DeclarationWarning[] {
    return [...ambiguousSizes(this.catalog, element), ...forgottenCascades(this.catalog, element)];
  }

  private inspect(
    elements: readonly Element[],
    ownerProblems: readonly DeclarationProblem[],
    warnings: readonly DeclarationWarning[],
  ): OwnFindings {
    const { problems, validators, hasAsyncCheck, models } = inspectElements(this.catalog, elements, 'shallow');
    return { problems: [...ownerProblems, ...problems], warnings, validators, hasAsyncCheck, next: models };
  }

  private withReach(own: OwnFindings): Findings {
    const beneath = this.ofClasses.from(this.catalog, own.next);
    return beneath.length === 0 ? own : merge([own, ...beneath]);
  }
}

function isEmpty({ problems, warnings, validators, hasAsyncCheck }: Findings): boolean {
  return problems.length + warnings.length + validators.length === 0 && !hasAsyncCheck;
}

function merge(parts: readonly Findings[]): Findings {
  return {
    problems: parts.flatMap(({ problems }) => problems),
    warnings: parts.flatMap(({ warnings }) => warnings),
    validators: unique(parts.flatMap(({ validators }) => validators)),
    hasAsyncCheck: parts.some(({ hasAsyncCheck }) => hasAsyncCheck),
  };
}
