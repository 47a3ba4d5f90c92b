import { type Constraint, dataOf } from '../constraints/constraint.js';
import type { Class } from '../shared/class.js';
import type { MethodDeclarations } from '../declarations/declarations.js';
import { emittedMetadata, levelsOf } from '../declarations/lineage.js';
import { restIndex } from '../declarations/parameter-names.js';
import { userClassOf } from '../elements/resolve-cascade.js';
import type { Sources } from '../model/sources.js';
import { isWellFormed } from '../elements/uses.js';
import type { Catalog } from '../model/catalog.js';
import type { ValueType } from '../shared/value-types.js';
import { warningsOf } from './element-warnings.js';
import { isMiscasedDefault } from './group-warnings.js';
import { canPass, heldTypeOf } from './impossible-constraint.js';
import { inspectElements } from './inspection.js';

const standaloneRoles: readonly unknown[] = ['type', 'allow', 'sensitive'];

/**
 * Whether inspecting the method could find no problem and no warning: one class declares it, with well-formed built-ins that depend on
 * nothing else, and bare cascades into classes that `isSettled` vouches for. Most methods are like that, and start-up
 * need not build their models.
 */
export function canSkipAudit(type: Class, name: string, sources: Sources, isSettled: (dto: Class) => boolean): boolean {
  if (sources.options.projectTypes || sources.options.valueTypes.length > 0) return false;
  let found: MethodDeclarations | undefined;
  for (const { prototype } of levelsOf(type)) {
    const decorators = sources.decoratorsOf(prototype);
    const declared = decorators?.methods.get(name);
    if (sources.mappingsOf(prototype).length > 0 || decorators?.defaultSequence || (found && declared)) return false;
    found ??= declared;
  }
  if (!found?.source) return false;
  const emitted = emittedMetadata(levelsOf(type), 'design:paramtypes', name) as readonly unknown[] | undefined;
  for (const [index, constraints] of found.parameters) {
    if (!constraints.every(standsAlone)) {
      const dto = userClassOf(emitted?.[index]);
      if (!constraints.every(fitsBareCascade) || !dto || !isSettled(dto)) return false;
    }
    // A rest parameter is a list, whatever tsc emits for it. `length` stops short of it, which spares most parsing.
    const isRest = index >= found.source.length && restIndex(found.source) >= 0;
    if (isRest || !isQuiet(constraints, emitted?.[index])) return false;
  }
  const onResult = [...found.onMethod, ...found.returns];
  return (
    onResult.length === 0 ||
    (onResult.every(standsAlone) && isQuiet(onResult, emittedMetadata(levelsOf(type), 'design:returntype', name)))
  );
}

/** Whether a cascade into `type` meets rules, but no mistake, no validator class and nothing to wait for. */
export function isSettled(catalog: Catalog, type: Class): boolean {
  const { problems, validators, hasAsyncCheck, models } = inspectElements(catalog, [catalog.rootElement(type)]);
  const findings = problems.length + validators.length + warningsOf(catalog, [], models).length;
  return findings === 0 && !hasAsyncCheck && catalog.hasRules(type);
}

/** Whether no rule of `warningsOf` could object, whichever of the types in play is the element's. */
function isQuiet(constraints: readonly Constraint[], emitted: unknown): boolean {
  const uses = constraints.map(dataOf);
  const written = uses.filter(({ definition }) => definition.role === 'type');
  const types = [heldTypeOf(emitted), ...written.map(({ params }) => params.expected as ValueType)];
  return uses.every((use) => !use.groups.some(isMiscasedDefault) && types.every((held) => !held || canPass(use, held)));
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
