import { Allow, type Constraint, Each, Valid } from '../../../../core/src/index.js';
import { chosenByInput, type Class, nameOf, noGroup, userClassOf, valueTypeOf } from '../../../../core/src/internal.js';
import { checkOf, type PlacedRule } from '../checks.js';
import { classesIn, declaredPresence, inPlaceOfContradicted, remainderOfDeclared } from './declared-types.js';
import { demandedType } from '../known-constraints.js';
import { nestedConstraints, validOptionsOf } from './nested.js';
import { isCascading, hasKind, hasRules, isAllowed, type Property } from './property.js';
import { isCollection, typeHints } from './type-hints.js';
import { implementationsOf, kinds } from '../validator-metadata.js';

export function constraintsOf(property: Property): Constraint[] {
  const { type, rules, named, emitted, ours, reportGap } = property;
  if (named === chosenByInput && !isAllowed(property)) {
    reportGap(
      'its @Type picks a class from the input, so a plain object that a service gets is not checked',
      "Use @Type's discriminator option, or add @Allow() to accept that",
    );
  }
  if (hasKind(property, kinds.promise)) {
    reportGap('@ValidatePromise is not supported', 'Await the value before it is validated, and remove the decorator');
  }

  const isNested = hasKind(property, kinds.nested);
  // `@Type` promises no type if a `@Transform` follows, since that may return anything.
  const promised = property.isTransformed ? undefined : valueTypeOf(named);
  // Under `validationPipeOptions`, class-transformer converts such a value, so binding needs no hints.
  const isConverted = property.options.pipe && ours.length === 0 && !isNested && !userClassOf(named);
  const hints = isConverted ? [] : typeHints(rules, emitted, promised === 'array' ? undefined : promised);
  const checks = rules.flatMap((rule) => checksOf({ type, rule, siblings: rules }, reportGap));
  const written = [...declaredPresence(property), ...hints, ...checks];
  if (ours.some(isCascading)) return written;
  if (isNested) return [...written, ...nestedConstraints(property)];

  const instances = unvalidatedInstances(property);
  if (instances) return [Allow(), ...written, instances];
  // Our own decorators rely on the property's type.
  return ours.length > 0 ? written : [...waiverOf(property), ...written];
}

/**
 * class-validator ignores a property's type: `@IsDateString() day: Date` is common. So `Allow` is added, to turn our
 * type check off.
 */
function waiverOf(property: Property): Constraint[] {
  const { emitted, declared, typed, options } = property;
  if (hasKind(property, kinds.allow)) return [Allow()];
  const held = userClassOf(emitted);
  const isLeftUnchecked = options.pipe && !typed ? true : options.replacesPipe && !declared;
  if (held && isLeftUnchecked && hasRules(held)) {
    if (options.pipe && !typed) property.reportGap(...uncheckedClass(property, held));
    else if (property.named !== chosenByInput) warnOfUncheckedClass(property, held);
    return [Allow()];
  }

  // Otherwise our checks would enforce the emitted type, or binding would make an instance that the pipe does not.
  const needsWaiver =
    valueTypeOf(emitted) !== undefined || (held !== undefined && options.pipe !== undefined && !typed);
  if (!declared) return needsWaiver ? [Allow()] : [];
  const replacement = inPlaceOfContradicted(property, declared);
  if (replacement) return replacement;
  if (!needsWaiver) return [];
  // Enforcing the type would run rules that no `@ValidateNested` asks for, and so refuse input that class-validator
  // accepts.
  const unchecked = classesIn(declared).find(hasRules);
  if (!unchecked) return remainderOfDeclared(property, declared);
  warnOfUncheckedClass(property, unchecked);
  return [Allow()];
}

function checksOf(subject: PlacedRule, reportGap: Property['reportGap']): Constraint[] {
  const { decoration } = subject.rule;
  if (decoration.type !== kinds.custom && decoration.type !== kinds.defined) return [];
  const implementations = implementationsOf(decoration);
  if (implementations.length === 0) {
    const name = decoration.constraintCls ? nameOf(decoration.constraintCls) : 'undefined';
    reportGap(`its validator ${name} would never run`, 'Mark it @ValidatorConstraint(), and check for an import cycle');
  }
  return implementations.map((implementation) => checkOf(subject, implementation));
}

/** `@Type` without `@ValidateNested` makes instances and validates nothing. A cascade in `noGroup` does the same. */
function unvalidatedInstances(property: Property): Constraint | undefined {
  const { named, emitted, declared, rules } = property;
  const target = userClassOf(named);
  if (!target) return undefined;
  if (!isAllowed(property)) {
    const held = declared ? classesIn(declared) : [];
    if (hasRules(target)) property.reportGap(...uncheckedClass(property, target));
    // A declared class without decorators has only its types to enforce.
    else if (held.includes(target) && !held.some(hasRules) && !property.typed?.options?.discriminator) return undefined;
  }
  const valid = Valid(() => target, { ...validOptionsOf(property), groups: [noGroup], unknownProperties: 'keep' });
  const demandsList = rules.some(({ decoration }) => decoration.each || demandedType(decoration) === 'array');
  return isCollection(emitted) || demandsList ? Each(Allow(), valid) : valid;
}

function warnOfUncheckedClass(property: Property, held: Class): void {
  const [problem, remedy] = uncheckedClass(property, held);
  property.warn({ code: 'pipe-only-declaration', since: '0.3', problem, remedy });
}

function uncheckedClass({ named }: Property, held: Class): [problem: string, remedy: string] {
  const missing = userClassOf(named) ? '@ValidateNested()' : `@ValidateNested() and @Type(() => ${nameOf(held)})`;
  return [
    `it holds the class ${nameOf(held)}, whose constraints would not run`,
    `Add ${missing}, or @Allow() to leave it unchecked`,
  ];
}
