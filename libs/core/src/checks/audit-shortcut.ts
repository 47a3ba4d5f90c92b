import { type Constraint, dataOf } from '../constraints/constraint.js';
import type { Class } from '../shared/class.js';
import type { MethodDeclarations } from '../declarations/declarations.js';
import { emittedMetadata, levelsOf } from '../declarations/lineage.js';
import { restIndex } from '../declarations/parameter-names.js';
import { userClassOf } from '../elements/resolve-cascade.js';
import type { Sources } from '../model/sources.js';
import { isWellFormed } from '../elements/uses.js';

const standaloneRoles: readonly unknown[] = ['type', 'allow', 'sensitive'];

/**
 * Whether inspecting the method could find nothing: one class declares it, with well-formed built-ins that depend on
 * nothing else, and bare cascades into classes that `isSettled` vouches for. Most methods are like that, and start-up
 * need not build their models.
 */
export function canSkipAudit(type: Class, name: string, sources: Sources, isSettled: (dto: Class) => boolean): boolean {
  let found: MethodDeclarations | undefined;
  for (const { prototype } of levelsOf(type)) {
    const decorators = sources.decoratorsOf(prototype);
    const declared = decorators?.methods.get(name);
    if (sources.mappingsOf(prototype).length > 0 || decorators?.defaultSequence || (found && declared)) return false;
    found ??= declared;
  }
  if (!found?.source) return false;
  for (const [index, constraints] of found.parameters) {
    if (constraints.every(standsAlone)) continue;
    if (!constraints.every(fitsBareCascade) || restIndex(found.source) >= 0) return false;
    const emitted = emittedMetadata(levelsOf(type), 'design:paramtypes', name) as readonly unknown[] | undefined;
    const dto = userClassOf(emitted?.[index]);
    if (!dto || !isSettled(dto)) return false;
  }
  return found.onMethod.every(standsAlone) && found.returns.every(standsAlone);
}

const ignore = (): void => undefined;

function standsAlone(constraint: Constraint): boolean {
  const data = typeof constraint === 'function' ? dataOf(constraint) : undefined;
  if (!data) return false;
  const { test, fields, target, composedOf, role } = data.definition;
  return (test ? !fields && !target && !composedOf : standaloneRoles.includes(role)) && isWellFormed(data, ignore);
}

/** `@Valid()` without attributes, or a neighbour that does not turn it into a cascade into members. */
function fitsBareCascade(constraint: Constraint): boolean {
  const data = dataOf(constraint);
  if (data.definition.role !== 'valid') return standsAlone(constraint) && data.params.expected !== 'array';
  return Object.keys(data.params).length === 0 && isWellFormed(data, ignore);
}
