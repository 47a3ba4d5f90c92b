import type { Constraints } from '../constraints/constraint.js';
import { getOrCreate } from '../shared/collections.js';
import { identityOf } from '../shared/identity.js';
import type { Overlay, Use } from './element.js';
import { type Complain, memberUses } from './uses.js';

const members = '[]';
const wellFormedPath = /^(?:[^.[\]]+|\[\])(?:\.[^.[\]]+|\[\])*$/;

/** `'staff[].name'` gives `['staff', '[]', 'name']`; a malformed path gives undefined. */
export function parseRulePath(path: string): string[] | undefined {
  return wellFormedPath.test(path) ? (path.match(/[^.[\]]+|\[\]/g) as string[]) : undefined;
}

function emptyOverlay(): Overlay {
  return { uses: [], properties: new Map() };
}

/** The paths of one `Rules` or `RulesFor` as a tree. */
export function overlayOf(rules: Use, complain: Complain): Overlay {
  const root = emptyOverlay();
  for (const [path, listed] of Object.entries(rules.params.paths as Record<string, Constraints | undefined>)) {
    const steps = parseRulePath(path);
    if (!steps) {
      complain(`the rule path ${JSON.stringify(path)} is malformed`, "Write it like 'staff[].address.city'");
      continue;
    }
    let node = root;
    for (const step of steps) {
      node = step === members ? (node.members ??= emptyOverlay()) : getOrCreate(node.properties, step, emptyOverlay);
    }
    node.uses.push(...memberUses(rules, listed, complain));
  }
  return root;
}

export function mergeOverlays(first: Overlay | undefined, second: Overlay | undefined): Overlay | undefined {
  if (!first || !second) return first ?? second;
  const properties = new Map(first.properties);
  for (const [key, child] of second.properties) properties.set(key, mergeOverlays(properties.get(key), child) ?? child);
  return { uses: [...first.uses, ...second.uses], properties, members: mergeOverlays(first.members, second.members) };
}

/** Names the properties that some rules start at, without constraining them. */
export function namesOf(overlays: readonly (Overlay | undefined)[]): Overlay | undefined {
  const keys = overlays.flatMap((overlay) => [...(overlay?.properties.keys() ?? [])]);
  return keys.length > 0 ? { uses: [], properties: new Map(keys.map((key) => [key, emptyOverlay()])) } : undefined;
}

/** On a declared collection, property paths speak of the members, as `@Valid` does. */
export function memberOverlay(overlay: Overlay | undefined, isCollection: boolean): Overlay | undefined {
  if (!overlay || !isCollection || overlay.properties.size === 0) return overlay?.members;
  return mergeOverlays(overlay.members, { uses: [], properties: overlay.properties });
}

/**
 * A cache key that is equal for equal trees. Rules that pass through a recursive property are built again at each
 * level, and must be recognised.
 */
export function overlayKey(overlay: Overlay | undefined): string {
  if (!overlay) return '';
  const uses = overlay.uses.map(({ params, payload, status, declaredBy, groups }) =>
    [params, payload, status, declaredBy, ...groups].map(identityOf).join(),
  );
  const properties = [...overlay.properties].map(([key, child]) => identityOf(key) + overlayKey(child));
  return `{${uses.join(';')}|${properties.join()}|${overlayKey(overlay.members)}}`;
}
