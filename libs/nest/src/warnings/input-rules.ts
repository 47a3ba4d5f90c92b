import {
  cascades,
  type Class,
  type DeclarationWarning,
  type Engine,
  isJudgedByRules,
  looksLikeDto,
  lostTypeWarnings,
  nameOf,
} from '../../../core/src/internal.js';
import { type InputPlace, uncascadedClassAt } from './input-place.js';

export function lostType({ element, isTypedElsewhere }: InputPlace): DeclarationWarning[] {
  return isTypedElsewhere ? [] : lostTypeWarnings(element);
}

export function uncheckedClass({ element, statedClass }: InputPlace, { catalog }: Engine): DeclarationWarning[] {
  if (!statedClass || cascades(element) || !catalog.hasRules(statedClass)) return [];
  return [uncheckedClassWarning(element.location(), statedClass)];
}

function uncheckedClassWarning(location: string, type: Class): DeclarationWarning {
  return {
    code: 'unchecked-class',
    location,
    problem: `it holds the class ${nameOf(type)}, whose constraints do not run there`,
    remedy: `Add @Valid(() => ${nameOf(type)}), or @Allow() to leave it unchecked`,
  };
}

export function classWithoutRules(place: InputPlace, { catalog }: Engine): DeclarationWarning[] {
  const { element, unknownProperties } = place;
  const type = unknownProperties === 'keep' ? undefined : uncascadedClassAt(place);
  if (!type || !looksLikeDto(type) || catalog.hasRules(type) || isJudgedByRules(element)) return [];
  // A class with other mistakes gets no warning here: a pipe runs its class-validator decorators, or `lostRules`
  // reports it.
  const { problems, warnings } = catalog.classModel(type);
  if (problems.length + warnings.length > 0) return [];
  return [
    {
      code: 'class-without-rules',
      location: element.location(),
      problem: `${nameOf(type)} has no rules, so unknownProperties: '${unknownProperties}' does not hold for it`,
      remedy:
        'Give each of its properties a constraint or @Allow(), and cascade with @Valid(); @Allow() here accepts any keys',
    },
  ];
}

/**
 * Warns of a class that is neither a DTO nor a value type, such as ObjectId. Binding cannot create one, and nothing
 * checks that the value is one.
 */
export function unknownClass(place: InputPlace, { catalog }: Engine): DeclarationWarning[] {
  const { element, isTypedElsewhere } = place;
  const type = isTypedElsewhere || element.cleaners?.length ? undefined : uncascadedClassAt(place);
  if (!type || looksLikeDto(type) || catalog.hasRules(type) || isJudgedByRules(element)) return [];
  // Bytes come from a transport's own parser. A class with mistakes of its own is reported for those.
  const { problems, warnings } = catalog.classModel(type);
  if ('BYTES_PER_ELEMENT' in type || problems.length + warnings.length > 0) return [];
  return [
    {
      code: 'unknown-class',
      location: element.location(),
      problem: `${nameOf(type)} is neither a DTO nor a value type, so any value gets in`,
      remedy: 'List it in the option valueTypes, or constrain its properties; @Allow() accepts it unchecked',
    },
  ];
}

/**
 * Warns of a class whose only constraints stand where they cannot run. It seems to have none, so no cascade finds the
 * mistake.
 */
export function lostRules(place: InputPlace, engine: Engine): DeclarationWarning[] {
  const type = uncascadedClassAt(place);
  return type ? lostRulesOf(type, engine) : [];
}

export function lostRulesOf(type: Class, { catalog }: Engine): DeclarationWarning[] {
  if (catalog.hasRules(type)) return [];
  const misplaced = catalog.classProblems(type).map((problem) => ({ ...problem, code: 'misplaced-constraint' }));
  return [...misplaced, ...catalog.classModel(type).warnings];
}
