import * as classValidator from 'class-validator';
import { type Class, once } from '../../../../core/src/internal.js';
import {
  type ValidateIfCondition,
  type Decoration,
  implementationsOf,
  isOptionalMarker,
  kinds,
} from '../validator-metadata.js';

export interface Check {
  readonly decoration: Decoration;
  /** Undefined for a validator that the user wrote. */
  readonly validator: classValidator.ValidatorConstraintInterface | undefined;
}

export interface PropertyRules {
  readonly key: string;
  readonly conditions: readonly ValidateIfCondition[];
  /** It has a condition other than `@IsOptional`. */
  readonly isConditional: boolean;
  /** `@IsDefined`, which no option skips. */
  readonly presence: readonly Check[];
  readonly checks: readonly Check[];
  readonly isNested: boolean;
}

export interface PipeClassRules {
  readonly name: string;
  readonly properties: readonly PropertyRules[];
  readonly keys: ReadonlySet<string>;
}

/** The names of class-validator's own decorators, which it exports as constants. */
const builtInNames = once(() => new Set<unknown>(Object.values(classValidator)));

/** The decorators that class-validator would run under the options, in its order. */
export function classRulesOf(type: Class, options: classValidator.ValidatorOptions): PipeClassRules {
  const { always = false, strictGroups = false, groups } = options;
  const decorations = classValidator
    .getMetadataStorage()
    .getTargetValidationMetadatas(type, '', always, strictGroups, groups) as unknown as Decoration[];
  const keys = new Set(decorations.map(({ propertyName }) => propertyName));
  const properties = [...keys].map((key): PropertyRules => {
    const ofKind = (kind: string): Decoration[] =>
      decorations.filter((decoration) => decoration.propertyName === key && decoration.type === kind);
    const awaited = ofKind(kinds.promise).map((decoration) => ({ decoration, validator: undefined }));
    return {
      key,
      conditions: ofKind(kinds.condition).map(({ constraints }) => constraints?.[0] as ValidateIfCondition),
      isConditional: !ofKind(kinds.condition).every(isOptionalMarker),
      presence: [...awaited, ...ofKind(kinds.defined).flatMap(checksOf)],
      checks: ofKind(kinds.custom).flatMap(checksOf),
      isNested: ofKind(kinds.nested).length > 0,
    };
  });
  return { name: type.name, properties, keys };
}

function checksOf(decoration: Decoration): Check[] {
  return implementationsOf(decoration).map(({ name, target, async: isAsync }) => {
    const isBuiltIn = !isAsync && target.name === 'CustomConstraint' && builtInNames().has(name);
    return { decoration, validator: isBuiltIn ? (Reflect.construct(target, []) as Check['validator']) : undefined };
  });
}

/**
 * A promise counts as false. It comes from a user's validator that has a built-in's name, which class-validator will
 * then call again and await.
 */
export function isTrue(verdict: unknown): boolean {
  if (verdict === true) return true;
  if (verdict instanceof Promise) verdict.catch(() => undefined);
  return false;
}
