import type { ClassModel, Element, ElementNode, MethodModel } from '../elements/element.js';
import { isUnconditional } from '../elements/element-queries.js';
import { type ValueClass, valueClassFor } from '../elements/value-classes.js';
import type { DeclarationProblem } from '../errors/constraint-declaration.error.js';
import type { Catalog } from './catalog.js';

// Applies the `valueTypes` option to finished models, so it holds however an element came by its class.

export function classWithValueClasses(model: ClassModel, catalog: Catalog): ClassModel {
  if (catalog.valueClasses.length === 0) return model;
  if (model.isAlias) return { ...model, self: marked(model.self, catalog) };
  const properties = [...model.properties].map(
    ([key, property]) => [key, { ...property, element: marked(property.element, catalog) }] as const,
  );
  return { ...model, properties: new Map(properties) };
}

export function methodWithValueClasses(model: MethodModel, catalog: Catalog): MethodModel {
  if (catalog.valueClasses.length === 0) return model;
  const parameters = model.parameters.map((parameter) => ({
    ...parameter,
    element: marked(parameter.element, catalog),
  }));
  return { ...model, parameters, returns: marked(model.returns, catalog) };
}

/** Unless a union gives it a type of its own, a branch of logic has the class that the element around it has checked. */
function marked(element: Element, catalog: Catalog, isBranch = false): Element {
  if (element.valueClass) return element;
  // `@Valid(() => ObjectId)` names a class that TypeScript erased. The cascade stays only if that class has constraints.
  const namedBy = (node: ElementNode): ValueClass | undefined =>
    node.kind === 'cascade' && node.classRules && isUnconditional(node.use)
      ? valueClassFor(catalog.valueClasses, node.type)
      : undefined;
  const emitted =
    (isBranch && !element.declared) || element.allowed
      ? undefined
      : valueClassFor(catalog.valueClasses, element.emitted);
  const valueClass = emitted ?? element.nodes.map(namedBy).find(Boolean);
  const nodes = element.nodes.flatMap((node): ElementNode[] => {
    if (node.kind === 'container') return [{ ...node, member: marked(node.member, catalog) }];
    if (node.kind === 'logic') return [{ ...node, branches: node.branches.map((each) => marked(each, catalog, true)) }];
    return node.kind === 'cascade' && node.type && namedBy(node) && !catalog.declaresRules(node.type) ? [] : [node];
  });
  const problems = valueClass
    ? element.nodes.flatMap((node) =>
        nodes.includes(node) && namedBy(node) ? [] : problemsOf(node, valueClass, element),
      )
    : [];
  return { ...element, valueClass, nodes, problems: [...element.problems, ...problems] };
}

function problemsOf(node: ElementNode, { type, parse, unwrap }: ValueClass, element: Element): DeclarationProblem[] {
  const problem = (text: string, remedy: string): DeclarationProblem[] => [
    { code: 'invalid-declaration', location: element.location(), problem: text, remedy },
  ];
  if (node.kind === 'cascade' && node.classRules) {
    const isBare = !node.use?.params.type && !node.discriminator;
    return isBare && unwrap && !parse
      ? problem(`@Valid() cannot see what ${type.name} holds`, 'Name it, as in @Valid(() => Item)')
      : [];
  }
  const { builtIn, accepts, choices, name } = (node.kind === 'instances' ? undefined : node.use?.definition) ?? {};
  const needsUnwrapped = node.kind === 'type' || node.kind === 'container' || (builtIn && (accepts ?? choices));
  return needsUnwrapped && !unwrap && !(node.kind === 'container' && Symbol.iterator in Object(type.prototype))
    ? problem(
        `@${name ?? 'Valid'} cannot check an instance of ${type.name}`,
        'Add an unwrap function to its entry in valueTypes',
      )
    : [];
}
