import { adaptedOf } from '../constraints/structure/valid.js';
import type { ClassModel, Element, MethodModel } from '../elements/element.js';
import { elementsOf, innerElements } from '../elements/element-queries.js';
import type { DeclarationWarning } from '../errors/constraint-declaration.error.js';
import type { DeclarationReporter } from '../errors/declaration-reporter.js';
import type { Catalog } from '../model/catalog.js';
import { getOrCreate } from '../shared/collections.js';
import { repeatedFrom } from './dropped-input.js';
import { defaultGroupCase, unusedConversion, unusedDefaultStep } from './group-warnings.js';
import { impossibleConstraint } from './impossible-constraint.js';
import { cascadeWithoutRules, inspectElements } from './inspection.js';
import { mixedComposition } from './mixed-composition.js';

/** Finds one kind of mistake on one element. It is not asked about an element that has `@Allow()`. */
type ElementRule = (element: Element, catalog: Catalog) => DeclarationWarning[];

/** A rule that can find something on a bare built-in needs its counterpart in `auditShortcut`. */
const rules: readonly ElementRule[] = [impossibleConstraint, defaultGroupCase, unusedConversion, adaptedWithoutRules];

function adaptedWithoutRules(element: Element, catalog: Catalog): DeclarationWarning[] {
  return element.nodes
    .flatMap((node) =>
      node.kind === 'cascade' && adaptedOf(node.use)?.withoutRules === 'warning'
        ? cascadeWithoutRules(catalog, element, node)
        : [],
    )
    .map((problem) => ({ ...problem, code: 'pipe-only-declaration' }));
}

const byModel = new WeakMap<ClassModel, DeclarationWarning[]>();

/** Refuses or logs the mistakes of `roots` and of all that they reach, with those of the models that own them. */
export function reportOn(
  { catalog, reporter }: { readonly catalog: Catalog; readonly reporter: DeclarationReporter },
  roots: readonly Element[],
  owners: readonly (ClassModel | MethodModel)[] = [],
): void {
  const { problems, models } = inspectElements(catalog, roots);
  reporter.report(
    [...owners.flatMap((owner) => owner.problems), ...problems],
    warningsOf(catalog, roots, models, owners),
  );
}

/** The warnings of some elements, of their owners and of the models that they reach, whoever the caller is. */
export function warningsOf(
  catalog: Catalog,
  roots: readonly Element[],
  models: readonly ClassModel[],
  owners: readonly (ClassModel | MethodModel)[] = [],
): DeclarationWarning[] {
  const ofElement = (element: Element): DeclarationWarning[] =>
    element.allowed || element.nodes.length === 0
      ? []
      : [
          ...rules.flatMap((rule) => rule(element, catalog)),
          ...element.nodes.flatMap(innerElements).flatMap(ofElement),
        ];
  const ofModel = (model: ClassModel): DeclarationWarning[] =>
    getOrCreate(byModel, model, () => [
      ...model.warnings,
      ...repeatedFrom(model),
      ...(model.problems.length === 0 ? unusedDefaultStep(model, catalog) : []),
      ...elementsOf(model).flatMap(ofElement),
    ]);
  const own = owners.flatMap((owner) => ('warnings' in owner ? owner.warnings : mixedComposition(owner)));
  return [...own, ...roots.flatMap(ofElement), ...models.flatMap(ofModel)];
}
