import type { Element, ElementNode } from './element.js';
import { declaredTypeOf } from './element-queries.js';

/** Interfaces and unions are emitted as Object, a class from `import type` as Function, and one in an import cycle as nothing. */
const erasedTypes: readonly unknown[] = [undefined, Object, Function];

/** Whether neither the compiler nor a constraint says what the element holds, so that any object or list would pass. */
export function isTypeLost(element: Element): boolean {
  return erasedTypes.includes(element.emitted) && !element.declared && !element.allowed && !isJudgedByRules(element);
}

/** Whether the element is a collection, and the type of its members is lost. */
export function isMemberTypeLost(element: Element): boolean {
  const { emitted, nodes, allowed } = element;
  const isCollection =
    declaredTypeOf(element) === 'array' ||
    emitted === Set ||
    emitted === Map ||
    nodes.some((node) => node.kind === 'container');
  return isCollection && !allowed && !element.declared && !everyValueMeets(element, judgesMembers);
}

/** Whether some constraint looks at what kind of value the element holds, and not just at its presence or size. */
export function isJudgedByRules(element: Element): boolean {
  // `Convert` is the one cleaning decorator that runs users' code, which may give any type.
  const isConverted = element.cleaners?.some(({ definition: { cleaning } }) => cleaning?.mayRefuse && !cleaning.parses);
  return isConverted === true || everyValueMeets(element, judgesValue);
}

function everyValueMeets({ nodes, valueClass }: Element, isWanted: (node: ElementNode) => boolean): boolean {
  return (
    valueClass?.parse !== undefined ||
    nodes.some((node) =>
      node.kind === 'logic'
        ? node.mode !== 'not' && node.branches.every((branch) => everyValueMeets(branch, isWanted))
        : isWanted(node),
    )
  );
}

function judgesValue(node: ElementNode): boolean {
  if (node.kind !== 'check') return node.kind === 'type' || node.kind === 'cascade' || node.kind === 'container';
  // A user's own check is assumed to look at the type, since we cannot know what it does.
  const { builtIn, onlyNullFails, accepts } = node.use.definition;
  return !builtIn || !(onlyNullFails === true || accepts?.includes('array') === true);
}

function judgesMembers(node: ElementNode): boolean {
  if (node.kind === 'container') return node.over === 'values' && !isTypeLost(node.member);
  return node.kind === 'type' ? node.type !== 'array' : judgesValue(node);
}
