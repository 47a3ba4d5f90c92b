import type { MetadataStorage, ValidationArguments } from 'class-validator';
import type { Class } from '../../../core/src/internal.js';

/** One class-validator decorator on one property. */
export interface Decoration {
  readonly type: string;
  readonly name?: string;
  readonly target: unknown;
  readonly propertyName: string;
  readonly constraintCls?: Class;
  readonly constraints?: unknown[];
  readonly message?: string | ((args: ValidationArguments) => string);
  readonly groups?: readonly string[];
  readonly always?: boolean;
  readonly each?: boolean;
  readonly context?: unknown;
  readonly validateIf?: ValidateIfCondition;
}

export type ValidateIfCondition = (owner: unknown, value: unknown) => unknown;

export type Implementation = ReturnType<MetadataStorage['getTargetValidatorConstraints']>[number];

/** The values of `Decoration.type`. */
export const kinds = {
  custom: 'customValidation',
  defined: 'isDefined',
  nested: 'nestedValidation',
  promise: 'promiseValidation',
  condition: 'conditionalValidation',
  allow: 'whitelistValidation',
} as const;

interface Storage extends Pick<MetadataStorage, 'getTargetValidatorConstraints'> {
  readonly validationMetadatas: Map<unknown, Decoration[]>;
}

/** Every copy of class-validator shares this storage, and makes it when its first decorator runs. */
function storage(): Storage | undefined {
  return (globalThis as { classValidatorMetadataStorage?: Storage }).classValidatorMetadataStorage;
}

/** What was written on the class itself, each property's decorators from the bottom to the top. */
export function decorationsOn(prototype: object): readonly Decoration[] {
  return storage()?.validationMetadatas.get(prototype.constructor) ?? [];
}

export function implementationsOf({ constraintCls }: Decoration): Implementation[] {
  return (constraintCls && storage()?.getTargetValidatorConstraints(constraintCls)) ?? [];
}

export function isOptionalMarker({ type, name, constraints }: Decoration): boolean {
  // In older versions the marker has no name, and only its condition tells it from @ValidateIf.
  const isUnnamedMarker = (): boolean => /object\[propertyName\] !== null/.test(String(constraints?.[0]));
  return type === kinds.condition && (name === 'isOptional' || isUnnamedMarker());
}
