import { ConstraintDeclarationError } from '../../errors/constraint-declaration.error.js';
import type { ValidatorReference } from '../../elements/element.js';
import { type Class, nameOf } from '../../shared/class.js';
import { getOrCreate } from '../../shared/collections.js';
import { sharedState } from '../../shared/global-state.js';
import type { Constraint, ConstraintOptions, Params, UnknownOwner } from '../constraint.js';
import type { ValidatorToken } from '../constraint-validator.js';
import { createConstraint, optionsOf } from '../create-constraint.js';
import { type AnyConstraintFactory, definitionOf } from '../define-constraint.js';
import type { Definition } from '../definition.js';

const implementations = sharedState('implementations', () => new WeakMap<Definition, Class[]>());
const references = new WeakMap<Definition, ValidatorReference>();

/**
 * Marks a provider as the validator of a constraint that has none of its own.
 * @example `@Injectable() @ValidatorFor(TopicExists) class TopicExistsValidator { … }`
 */
export function ValidatorFor(constraint: AnyConstraintFactory): (target: Class) => void {
  return (target) => {
    const definition = definitionOf(constraint);
    if (!definition || definition.builtIn || definition.isValid || definition.validatedBy !== undefined) {
      throw new ConstraintDeclarationError({
        code: 'invalid-declaration',
        location: nameOf(target),
        problem: '@ValidatorFor needs a constraint from defineConstraint that has no validator of its own',
        remedy: 'Pass the factory without calling it, remove its isValid or validatedBy, and check for an import cycle',
      });
    }
    getOrCreate(implementations, definition, () => []).push(target);
  };
}

/**
 * Uses a validator without defining a constraint. The code is the validator's name, less a `Validator` suffix, and
 * options other than the common ones become `context.params`.
 * @example `order(@ValidateWith(StockValidator, { message: 'is out of stock' }) order: Order)`
 */
export function ValidateWith<Owner = UnknownOwner>(
  validator: ValidatorToken,
  options?: ConstraintOptions<Owner> & Params,
): Constraint {
  const name = tokenName(validator).replace(/(?<=.)Validator$/, '');
  const checkParams = (): string | undefined =>
    validator === undefined ? 'its validator is undefined, which an import cycle can cause' : undefined;
  return createConstraint(
    { name, builtIn: false, validatedBy: validator, checkParams },
    optionsOf('ValidateWith', options),
  );
}

export function tokenName(token: ValidatorToken): string {
  if (typeof token === 'function') return nameOf(token);
  return typeof token === 'symbol' ? (token.description ?? 'Symbol') : String(token);
}

/** Undefined where the constraint needs no validator instance. The same definition gives the same object. */
export function validatorReferenceOf(definition: Definition): ValidatorReference | undefined {
  const isSelfSufficient =
    definition.builtIn || definition.isValid || (definition.composedOf && !implementations.has(definition));
  if (definition.validatedBy === undefined && isSelfSufficient) return undefined;
  return getOrCreate(references, definition, () => ({
    constraintName: definition.name,
    token: definition.validatedBy,
    candidates: () => implementations.get(definition) ?? [],
  }));
}
