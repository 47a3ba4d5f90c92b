import type { Element, ElementNode } from '../elements/element.js';
import { innerElements } from '../elements/element-queries.js';
import type { DeclarationWarning } from '../errors/constraint-declaration.error.js';
import type { Catalog } from '../model/catalog.js';
import { ReachQuery } from './reach-query.js';

/** Whether the compiler emits the same for this type as for a `Record`. */
export function mayBeRecord(emitted: unknown): boolean {
  return emitted === Object || emitted === undefined;
}

const inClasses = new ReachQuery(({ properties }) =>
  [...properties.values()].flatMap(({ element, getter }) => (getter ? [] : ambiguousSize(element))),
);

/**
 * Finds the places, in a value and all that it cascades into, where `{}` would pass as a list. `Size` and `NotEmpty`
 * count the keys of a record, and `string[] | null` is emitted like a `Record`, so another rule has to say which is
 * meant.
 */
export function ambiguousSizes(catalog: Catalog, value: Element): DeclarationWarning[] {
  return [...ambiguousSize(value), ...inClasses.beneath(catalog, value)];
}

function ambiguousSize(element: Element): DeclarationWarning[] {
  const { nodes, emitted, declared, valueClass, allowed } = element;
  if (allowed) return [];
  const inMembers = nodes.flatMap((node) => (node.kind === 'container' ? ambiguousSize(node.member) : []));
  const [name] = mayBeRecord(emitted) && !declared && !valueClass ? countersOfKeys(element) : [];
  if (name === undefined) return inMembers;
  const warning: DeclarationWarning = {
    code: 'ambiguous-size',
    since: '0.3',
    location: element.location(),
    problem: `its type is erased, so @${name} also takes an object such as {"a":1}, and counts its keys`,
    remedy: 'Add @IsArray(), @IsString() or @IsObject(), with { optional: true } if it may be absent',
  };
  return [warning, ...inMembers];
}

function countersOfKeys({ nodes }: Element): string[] {
  if (nodes.some(settlesKind)) return [];
  return nodes.flatMap((node) => {
    if (node.kind === 'logic') return node.branches.flatMap(countersOfKeys);
    const { builtIn, accepts, name } = node.kind === 'check' ? node.use.definition : noDefinition;
    return builtIn && accepts?.includes('object') ? [name] : [];
  });
}

const noDefinition = { builtIn: false, accepts: undefined, name: '' };

/**
 * Whether a node says if the value is a record. `Each` does not, since it visits the values of both lists and records.
 */
function settlesKind(node: ElementNode): boolean {
  switch (node.kind) {
    case 'type':
    case 'cascade':
      return true;
    case 'container':
      return node.over === 'keys';
    case 'check': {
      const { accepts, choices } = node.use.definition;
      return choices !== undefined || accepts?.includes('object') === false;
    }
    case 'logic':
      return node.mode !== 'not' && innerElements(node).every(({ nodes }) => nodes.some(settlesKind));
    case 'instances':
      return false;
  }
}
