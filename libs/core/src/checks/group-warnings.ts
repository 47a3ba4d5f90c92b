import type { ClassModel, Element } from '../elements/element.js';
import { cascadesOf } from '../elements/element-queries.js';
import type { DeclarationWarning } from '../errors/constraint-declaration.error.js';
import {
  canonicalGroup,
  Default,
  flatten,
  type Group,
  groupName,
  type SimpleGroup,
  withAncestors,
} from '../groups/group.js';
import type { Catalog } from '../model/catalog.js';
import { defaultSteps } from '../model/default-sequence.js';
import { type Class, nameOf } from '../shared/class.js';
import { inspectElements } from './inspection.js';

export function isMiscasedDefault(group: SimpleGroup): boolean {
  return typeof group === 'string' && group !== 'Default' && group.toLowerCase() === 'default';
}

/** A constraint in the group `'default'`, which is not the one that runs when none is asked for. */
export function defaultGroupCase({ nodes, location }: Element): DeclarationWarning[] {
  const uses = nodes.flatMap((node) => ('use' in node && node.use) || []);
  // For class-validator's decorators, `'default'` is a name like any other.
  const ours = uses.filter(({ definition }) => definition.namedProperty === undefined);
  const groups = ours.flatMap((use) => use.groups.filter(isMiscasedDefault));
  return groups.map((group) => ({
    code: 'default-group-case',
    location: location(),
    problem: `the group '${groupName(group)}' is not Default, so its constraints run only if it is asked for by that name`,
    remedy: "Write Default, or 'Default' in a mapping file; @Allow() says that it is a group of its own",
  }));
}

/** `@ConvertGroup` to a group that nothing behind the cascade names. */
export function unusedConversion(element: Element, catalog: Catalog): DeclarationWarning[] {
  const targets = element.nodes.flatMap((node) => (node.kind === 'cascade' ? [...node.conversions.values()] : []));
  return targets.length > 0 ? unusedGroups(catalog, element.location(), targets, [element]) : [];
}

/** A step of a default sequence that neither the class that declares it nor a subclass names. */
export function unusedDefaultStep({ type, defaultSequence }: ClassModel, catalog: Catalog): DeclarationWarning[] {
  if (!type || !defaultSequence || typeof defaultSequence.steps === 'function') return [];
  const owner = [...defaultSequence.covers].at(-1)?.constructor as Class;
  return unusedGroups(catalog, nameOf(owner), defaultSteps(type, defaultSequence.steps), [catalog.rootElement(owner)]);
}

/** The groups among `asked` that would run nothing, because no constraint of `roots` or beneath them names them. */
export function unusedGroups(
  catalog: Catalog,
  location: string,
  asked: readonly Group[],
  roots: readonly Element[],
): DeclarationWarning[] {
  const named = namedGroups(catalog, roots);
  if (!named) return [];
  const unused = flatten(asked).filter((group) => !withAncestors(group).some((ancestor) => named.has(ancestor)));
  return unused.map((group) => ({
    code: 'unused-group',
    location,
    problem: `no constraint that it reaches names the group ${groupName(group)}, so asking for it checks nothing`,
    remedy: 'Correct the name or drop it; a group that only adds to Default is a class that extends Default',
  }));
}

/** Undefined where any group may be named: a cascade goes by the value's own class. */
function namedGroups(catalog: Catalog, roots: readonly Element[]): Set<SimpleGroup> | undefined {
  const named = new Set<SimpleGroup>([Default]);
  const starts = new Set(roots);
  for (const start of starts) {
    const { elements, models } = inspectElements(catalog, [start]);
    for (const element of elements) {
      for (const node of element.nodes) {
        if ('use' in node) node.use?.groups.forEach((group) => named.add(canonicalGroup(group)));
      }
      for (const { type, discriminator, classRules, conversions } of cascadesOf(element)) {
        if (classRules && !type && !discriminator) return undefined;
        for (const from of conversions.keys()) named.add(from);
      }
    }
    for (const subclass of models.flatMap(({ type }) => (type ? catalog.subclassesOf(type) : []))) {
      starts.add(catalog.rootElement(subclass));
    }
  }
  return named;
}
