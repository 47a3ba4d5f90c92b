import { adaptedOf } from '../constraints/structure/valid.js';
import { validatorReferenceOf } from '../constraints/structure/validators.js';
import { classOfKind } from '../declarations/declared-type.js';
import type { DeclarationProblem } from '../errors/constraint-declaration.error.js';
import { nameOf } from '../shared/class.js';
import type { Catalog } from '../model/catalog.js';
import type {
  CascadeNode,
  ClassModel,
  Element,
  ElementNode,
  MethodModel,
  Use,
  ValidatorReference,
} from '../elements/element.js';
import {
  cascadeOf,
  cascadesOf,
  elementsOf,
  innerElements,
  methodElements,
  targetsOf,
} from '../elements/element-queries.js';
import { inherits } from '../declarations/lineage.js';

/** What can be known of some elements, and of all that they cascade into, without a value. */
export interface Inspection {
  readonly problems: DeclarationProblem[];
  readonly validators: ValidatorReference[];
  /** Some constraint's own check is known to be async. */
  readonly hasAsyncCheck: boolean;
  readonly models: ClassModel[];
  readonly elements: ReadonlySet<Element>;
  readonly holdsSensitive: boolean;
}

export function inspectMethod(catalog: Catalog, method: MethodModel): Inspection {
  const inspection = inspectElements(catalog, methodElements(method));
  return { ...inspection, problems: [...method.problems, ...inspection.problems] };
}

/** A `'shallow'` inspection lists the models that the roots cascade into, and does not enter them. */
export function inspectElements(
  catalog: Catalog,
  roots: readonly Element[],
  reach: 'deep' | 'shallow' = 'deep',
): Inspection {
  const problems: DeclarationProblem[] = [];
  const checks: Use[] = [];
  const models = new Set<ClassModel>();
  // A Set visits what is added while it is being walked, and nothing twice.
  const elements = new Set(roots);
  for (const element of elements) {
    problems.push(...element.problems);
    for (const node of element.nodes) {
      if (node.kind === 'check') checks.push(node.use);
      for (const inner of innerElements(node)) elements.add(inner);
      if (node.kind === 'logic' && !node.use.fromType) problems.push(...recursionInLogic(catalog, element, node));
      const cascade = cascadeOf(node);
      if (!cascade) continue;
      problems.push(...cascadeProblems(catalog, element, cascade));
      for (const target of targetsOf(cascade)) {
        const model = catalog.modelAt(cascade, target);
        if (models.has(model)) continue;
        models.add(model);
        if (reach === 'shallow') continue;
        problems.push(...model.problems);
        for (const inner of elementsOf(model)) elements.add(inner);
      }
    }
  }
  return {
    problems,
    validators: [...new Set(checks.flatMap(({ definition }) => validatorReferenceOf(definition) ?? []))],
    hasAsyncCheck: checks.some(isKnownAsync),
    models: [...models],
    elements,
    holdsSensitive: [...elements].some((element) => element.sensitive),
  };
}

export function isKnownAsync({ definition, params }: Use): boolean {
  return definition.isAsync?.(params) ?? definition.isValid?.constructor.name === 'AsyncFunction';
}

function cascadeProblems(catalog: Catalog, element: Element, cascade: CascadeNode): DeclarationProblem[] {
  const { type, classRules, discriminator, use } = cascade;
  const adapted = adaptedOf(use);
  if (!discriminator) return adapted?.withoutRules === 'warning' ? [] : cascadeWithoutRules(catalog, element, cascade);
  // class-transformer's variants need not extend the class in its `@Type`.
  if (!type || !classRules || use?.params.declaredType || adapted) return [];
  const strangers = targetsOf(cascade)
    .flatMap((variant) => classOfKind(variant) ?? [])
    .filter((variant) => !inherits(variant, type));
  if (strangers.length === 0 || !catalog.hasRules(type)) return [];
  return strangers.map((variant) => ({
    code: 'invalid-cascade',
    location: element.location(),
    problem: `the variant ${nameOf(variant)} does not extend ${nameOf(type)}, whose constraints would not run`,
    remedy: `Make it extend ${nameOf(type)}`,
  }));
}

/** For a cascade into a class that has no constraints. */
export function cascadeWithoutRules(catalog: Catalog, element: Element, cascade: CascadeNode): DeclarationProblem[] {
  const { type, classRules, overlay, discriminator, use } = cascade;
  const adapted = adaptedOf(use);
  const isMeant = overlay || element.allowed || adapted?.withoutRules === 'allowed';
  if (!type || !classRules || use?.params.declaredType || discriminator || isMeant) return [];
  if (catalog.hasRules(type) || catalog.classModel(type).problems.length > 0) return [];
  return [
    {
      code: 'invalid-cascade',
      location: element.location(),
      problem: `@${adapted?.decorator ?? 'Valid'} cascades into ${nameOf(type)}, which has no constraints`,
      remedy: adapted
        ? `Put decorators on its properties, or write @Allow() in place of @${adapted.decorator}()`
        : "Constrain its properties, or write @Valid(() => Object) to go by the value's own class",
    },
  ];
}

function recursionInLogic(catalog: Catalog, element: Element, node: ElementNode): DeclarationProblem[] {
  const cascades = innerElements(node)
    .flatMap(cascadesOf)
    .filter((cascade) => cascade.classRules);
  const isRecursive = cascades.flatMap(targetsOf).some((target) => target && catalog.isRecursive(target));
  return isRecursive ? [recursionInLogicProblem(element.location())] : [];
}

/** A recursive class is visited once per call, so an attempt that is thrown away would hide its violations. */
export function recursionInLogicProblem(location: string): DeclarationProblem {
  return {
    code: 'invalid-cascade',
    location,
    problem: 'AnyOf, Not or a single-violation composition cascades into a class that can reach itself',
    remedy: 'Put @Valid outside it, with a discriminator if there are alternatives',
  };
}
