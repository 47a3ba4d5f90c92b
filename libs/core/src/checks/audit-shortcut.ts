import { type Constraint, dataOf } from '../constraints/constraint.js';
import type { AnyFunction, Class } from '../shared/class.js';
import type { MethodDeclarations } from '../declarations/declarations.js';
import { emittedMetadata, type Level, levelsOf } from '../declarations/lineage.js';
import { restIndex } from '../declarations/parameter-names.js';
import { userClassOf } from '../elements/resolve-cascade.js';
import type { Sources } from '../model/sources.js';
import { isWellFormed } from '../elements/uses.js';
import type { ValueType } from '../shared/value-types.js';
import { isMiscasedDefault } from './group-warnings.js';
import { canPass, heldTypeOf } from './impossible-constraint.js';

const standaloneRoles: readonly unknown[] = ['type', 'allow', 'sensitive'];

/**
 * Whether inspecting the method could find no problem and no warning: one class declares it, with well-formed built-ins that depend on
 * nothing else, and bare cascades into classes that `isSettled` vouches for. Most methods are like that, and start-up
 * need not build their models.
 */
export function canSkipAudit(type: Class, name: string, sources: Sources, isSettled: (dto: Class) => boolean): boolean {
  if (sources.options.projectTypes || sources.options.valueTypes.length > 0) return false;
  const levels = levelsOf(type);
  const found = soleDeclarationsOf(levels, name, sources);
  if (!found?.source) return false;
  const { source, parameters, onMethod, returns } = found;
  const emitted = emittedMetadata(levels, 'design:paramtypes', name) as readonly unknown[] | undefined;
  let isSound = true;
  parameters.forEach((constraints, index) => {
    isSound &&= !isRest(source, index) && isSoundParameter(constraints, emitted?.[index], isSettled);
  });
  if (!isSound || onMethod.length + returns.length === 0) return isSound;
  const onResult = [...onMethod, ...returns];
  return onResult.every(standsAlone) && isQuiet(onResult, emittedMetadata(levels, 'design:returntype', name));
}

/** Undefined unless one class's decorators say all that there is to say of the method. */
function soleDeclarationsOf(levels: readonly Level[], name: string, sources: Sources): MethodDeclarations | undefined {
  let found: MethodDeclarations | undefined;
  const isSole = levels.every(({ prototype }) => {
    const decorators = sources.decoratorsOf(prototype);
    const declared = decorators?.methods.get(name);
    if (sources.mappingsOf(prototype).length > 0 || decorators?.defaultSequence || (found && declared)) return false;
    found ??= declared;
    return true;
  });
  return isSole ? found : undefined;
}

/** A rest parameter is a list, whatever tsc emits for it. `length` stops short of it, which spares most parsing. */
function isRest(source: AnyFunction, index: number): boolean {
  return index >= source.length && restIndex(source) >= 0;
}

function isSoundParameter(
  constraints: readonly Constraint[],
  emitted: unknown,
  isSettled: (dto: Class) => boolean,
): boolean {
  if (!constraints.every(standsAlone)) {
    const dto = userClassOf(emitted);
    if (!dto || !constraints.every(fitsBareCascade) || !isSettled(dto)) return false;
  }
  return isQuiet(constraints, emitted);
}

/** Whether no rule of `warningsOf` could object, whichever of the types in play is the element's. */
function isQuiet(constraints: readonly Constraint[], emitted: unknown): boolean {
  const held = heldTypeOf(emitted);
  return constraints.every((constraint) => {
    const use = dataOf(constraint);
    if (use.groups.some(isMiscasedDefault) || (held && !canPass(use, held))) return false;
    const expected = use.definition.role === 'type' && (use.params.expected as ValueType);
    return !expected || allCanPass(constraints, expected);
  });
}

function allCanPass(constraints: readonly Constraint[], held: ValueType): boolean {
  return constraints.every((constraint) => canPass(dataOf(constraint), held));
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
