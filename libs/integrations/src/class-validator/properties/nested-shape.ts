import { type DeclaredType, valueTypeOf } from '../../../../core/src/internal.js';
import { classesIn } from './declared-types.js';
import { demandedType } from '../known-constraints.js';
import type { Property } from './property.js';
import type { DecoratorRule } from '../rule.js';

/**
 * Whether a `@ValidateNested` takes one object, a list or either. class-validator takes both, with or without `each`,
 * so we decide from the property's type. `asTyped` follows that type, and `object` and `either` overrule it.
 */
export type NestedShape = 'asTyped' | 'list' | 'object' | 'either';

/** `isByOwnClass` says that no class is named for the nested objects. */
export function nestedShapeOf(property: Property, { decoration }: DecoratorRule, isByOwnClass: boolean): NestedShape {
  const { declared, emitted, rules, options } = property;
  if (declared) return declaredShape(property, declared);
  if (emitted !== undefined && emitted !== Object) {
    return valueTypeOf(emitted) === undefined || emitted === Array ? 'asTyped' : 'object';
  }

  const onWhole = rules.flatMap((rule) => (rule.decoration.each ? [] : rule.decoration));
  if (onWhole.some((sibling) => demandedType(sibling) === 'array')) return decoration.each ? 'list' : 'asTyped';
  if (onWhole.some(({ name }) => name === 'isObject' || name === 'isNotEmptyObject')) return 'asTyped';
  if (isByOwnClass) return 'either';
  if (!decoration.each) return 'asTyped';
  if (options.eachTakesObject) return 'either';
  if (options.replacesPipe && options.eachTakesObject === undefined) {
    property.warn({
      code: 'erased-nested',
      since: '0.3',
      problem:
        'its type is erased, so @ValidateNested({ each: true }) takes only an array here, where class-validator takes one object too',
      remedy: `Add class-validator's @IsArray() or @IsObject() to say which it is, or give ${options.pipe ? 'validationPipeOptions the second argument' : 'classValidatorRules the option'} { eachTakesObject: true }`,
    });
  }
  return 'list';
}

function declaredShape({ named }: Property, declared: DeclaredType): NestedShape {
  switch (declared.kind) {
    case 'array':
    case 'set':
    case 'map':
    case 'tuple':
    case 'class':
    case 'structure':
    case 'tagged':
      return 'asTyped';
    case 'record':
      // `@Type(() => Item)` makes one Item of the record, unless the record is declared to hold them.
      return classesIn(declared).some((held) => held === named) ? 'asTyped' : 'object';
    case 'union': {
      const isList = ({ kind }: DeclaredType): boolean => kind === 'array' || kind === 'set' || kind === 'tuple';
      const isObject = ({ kind }: DeclaredType): boolean => ['class', 'structure', 'tagged', 'record'].includes(kind);
      if (!declared.members.some(isList)) return 'object';
      return declared.members.some(isObject) ? 'either' : 'list';
    }
    default:
      return 'object';
  }
}
