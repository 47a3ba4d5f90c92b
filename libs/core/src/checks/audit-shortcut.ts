import { type Constraint, type ConstraintData, dataOf, isConstraint } from '../constraints/constraint.js';
import type { Class } from '../shared/class.js';
import type { ClassDeclarations, MethodDeclarations } from '../declarations/declarations.js';
import { asTscEmits } from '../declarations/emitted-type.js';
import { type Level, recordedMetadata } from '../declarations/lineage.js';
import { restIndex } from '../declarations/parameter-names.js';
import { userClassOf } from '../elements/resolve-cascade.js';
import type { Sources } from '../model/sources.js';
import { isWellFormed } from '../elements/uses.js';
import type { ValueType } from '../shared/value-types.js';
import { mayBeRecord } from './ambiguous-size.js';
import { isMiscasedDefault } from './group-warnings.js';
import { canPass, heldTypeOf } from './impossible-constraint.js';
import { methodLevelsOf } from '../declarations/contracts.js';

type IsSoundTarget = (dto: Class) => boolean;

const standaloneRoles: readonly unknown[] = ['type', 'allow', 'sensitive'];
const never = (): boolean => false;

/**
 * Returns a test of whether a method of `type` is sure to have no problem and no warning. It is if one class declares
 * it, with only well-formed built-ins that depend on nothing else, and bare cascades into classes that `isSoundTarget`
 * accepts. Most methods are like that, so start-up need not build their models.
 */
export function auditShortcut(type: Class, sources: Sources, isSoundTarget: IsSoundTarget): (name: string) => boolean {
  if (sources.options.projectTypes || sources.options.valueTypes.length > 0) return never;
  const levels = methodLevelsOf(type);
  const declaring: ClassDeclarations[] = [];
  for (const { prototype } of levels) {
    const declared = sources.decoratorsOf(prototype);
    if (sources.mappingsOf(prototype).length > 0 || declared?.defaultSequence) return never;
    if (declared) declaring.push(declared);
  }
  return (name) => {
    let sole: MethodDeclarations | undefined;
    for (let index = 0; index < declaring.length; index++) {
      const method = declaring[index]?.methods.get(name);
      if (sole && method) return false;
      sole ??= method;
    }
    return sole !== undefined && isSoundMethod(levels, name, sole, isSoundTarget);
  };
}

function isSoundMethod(
  levels: readonly Level[],
  name: string,
  method: MethodDeclarations,
  isSoundTarget: IsSoundTarget,
): boolean {
  const { source, parameters, onMethod, returns } = method;
  // A method with a rest parameter gets the full inspection, since that is a list whatever tsc emits. `length` does not
  // count a rest parameter, so most methods need no parsing.
  if (!source || (parameters.length > source.length && restIndex(source) >= 0)) return false;
  const emitted = recordedMetadata(levels, 'design:paramtypes', name) as readonly unknown[] | undefined;
  for (let index = 0; index < parameters.length; index++) {
    const constraints = parameters[index];
    if (constraints && !areSound(constraints, emitted?.[index], isSoundTarget)) return false;
  }
  if (onMethod.length + returns.length === 0) return true;
  const onResult = [...onMethod, ...returns];
  return onResult.every(isConstraint) && areSound(onResult, recordedMetadata(levels, 'design:returntype', name), never);
}

/** Whether no rule of `warningsOf` could object, whichever of the types in play is the element's. */
function areSound(constraints: readonly Constraint[], recorded: unknown, isSoundTarget: IsSoundTarget): boolean {
  const emitted = asTscEmits(recorded);
  const held = heldTypeOf(emitted);
  for (let index = 0; index < constraints.length; index++) {
    const use = dataOf(constraints[index] as Constraint);
    const { test, fields, target, composedOf, role } = use.definition;
    const standsAlone = test ? !fields && !target && !composedOf : standaloneRoles.includes(role);
    if (!standsAlone && !isBareCascade(use, constraints, userClassOf(emitted), isSoundTarget)) return false;
    if (!isWellFormed(use) || (held && !canPass(use, held))) return false;
    if (mayBeRecord(emitted) && use.definition.accepts?.includes('object')) return false;
    if (use.groups.length > 0 && use.groups.some(isMiscasedDefault)) return false;
  }
  // The constraints are compared last, since `canPass` assumes well-formed attributes.
  return constraints.length === 1 || constraints.every(suitsNeighbours);
}

/** Whether the other constraints can pass a value of the type that this one demands, if it is a type constraint. */
function suitsNeighbours(constraint: Constraint, _at: number, neighbours: readonly Constraint[]): boolean {
  const { definition, params } = dataOf(constraint);
  return (
    definition.role !== 'type' || neighbours.every((other) => canPass(dataOf(other), params.expected as ValueType))
  );
}

/** `@Valid()` without attributes, and without a neighbour that turns it into a cascade into members. */
function isBareCascade(
  { definition, params }: ConstraintData,
  neighbours: readonly Constraint[],
  dto: Class | undefined,
  isSoundTarget: IsSoundTarget,
): boolean {
  if (!dto || definition.role !== 'valid' || Object.keys(params).length > 0) return false;
  return neighbours.every((neighbour) => neighbour.params.expected !== 'array') && isSoundTarget(dto);
}
