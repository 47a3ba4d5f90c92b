import { ConstraintDeclarationError } from '../errors/constraint-declaration.error.js';
import { sharedKey } from '../shared/global-state.js';
import type { Constraint, ConstraintOptions, UnknownOwner } from './constraint.js';
import { commonOptions, createConstraint, optionsOf } from './create-constraint.js';
import type { BuiltInDefinition, ConstraintDefinition, Definition } from './definition.js';
import { isClientStatus } from '../messages/status.js';

type NoParams = Record<never, never>;

/** The common options. An attribute named `status` takes the place of that option. */
type OptionsBeside<Params, Owner> = 'status' extends keyof Params
  ? Pick<ConstraintOptions<Owner>, 'message' | 'groups' | 'payload'> & { readonly when?: (owner: Owner) => boolean }
  : ConstraintOptions<Owner>;

/** The options argument: it may be left out unless an attribute is required. */
type OptionsArgument<Params, Owner> = NoParams extends Params
  ? [options?: Params & OptionsBeside<Params, Owner>]
  : [options: Params & OptionsBeside<Params, Owner>];

/** A factory that takes its attributes and the common options in one object. */
export type ConstraintFactory<Params = NoParams> = <Owner = UnknownOwner>(
  ...options: OptionsArgument<Params, Owner>
) => Constraint;

/** A factory that takes the attribute `Leading` first. */
export type LeadingConstraintFactory<Params, Leading extends keyof Params> = <Owner = UnknownOwner>(
  value: Params[Leading],
  options?: Partial<Params> & OptionsBeside<Params, Owner>,
) => Constraint;

/** Any constraint factory, whatever it takes. */
export type AnyConstraintFactory = (...args: never[]) => Constraint;

/**
 * Defines a constraint and returns its factory. Without a type argument, the attributes are inferred from `defaults`
 * and `leading`. With one, mark those that have a default as optional, and name the leading one too where there are
 * several: `defineConstraint<Params, 'prefix'>`.
 * @example `const Even = defineConstraint({ name: 'Even', message: 'must be even', isValid: (n: number) => n % 2 === 0 });`
 */
export function defineConstraint<
  Params extends object = Record<string, unknown>,
  Leading extends keyof Params = keyof Params,
>(definition: ConstraintDefinition<Params> & { readonly leading: Leading }): LeadingConstraintFactory<Params, Leading>;
export function defineConstraint<Defaults extends object, Leading extends string>(
  definition: Omit<ConstraintDefinition<NoInfer<Defaults & Record<Leading, unknown>>>, 'defaults' | 'leading'> & {
    readonly defaults: Defaults;
    readonly leading: Leading;
  },
): LeadingConstraintFactory<Defaults & Record<Leading, unknown>, Leading>;
export function defineConstraint<Params extends object = NoParams>(
  definition: ConstraintDefinition<Params> & { readonly defaults: Params },
): ConstraintFactory<Partial<Params>>;
export function defineConstraint<Params extends object = NoParams>(
  definition: ConstraintDefinition<Params>,
): ConstraintFactory<Params>;
export function defineConstraint(definition: object): AnyConstraintFactory {
  return createFactory(checked({ ...(definition as ConstraintDefinition), builtIn: false } as Definition));
}

/** Like `defineConstraint`, with the extra options of a built-in. */
export function defineBuiltIn<Params extends object, Leading extends keyof Params>(
  definition: BuiltInDefinition<Params> & { readonly leading: Leading },
): LeadingConstraintFactory<Params, Leading>;
export function defineBuiltIn<Params extends object = NoParams>(
  definition: BuiltInDefinition<Params>,
): ConstraintFactory<Params>;
export function defineBuiltIn(definition: object): AnyConstraintFactory {
  return createFactory({ ...(definition as BuiltInDefinition), builtIn: true });
}

const factoryDefinition = sharedKey('definition');

/** The definition behind a factory that `defineConstraint` or `defineBuiltIn` made. */
export function definitionOf(factory: unknown): Definition | undefined {
  return typeof factory === 'function'
    ? (factory as unknown as Record<symbol, Definition | undefined>)[factoryDefinition]
    : undefined;
}

function createFactory(definition: Definition): AnyConstraintFactory {
  const { name, leading } = Object.freeze(definition);
  const factory = (first?: unknown, second?: unknown): Constraint => {
    if (leading === undefined) return createConstraint(definition, optionsOf(name, first));
    return createConstraint(definition, optionsOf(name, second), first);
  };
  return Object.defineProperties(factory, { name: { value: name }, [factoryDefinition]: { value: definition } });
}

function checked(definition: Definition): Definition {
  const { name, defaults = {}, leading, publicParams = [] } = definition;
  const refuse = (problem: string, remedy: string): never => {
    throw new ConstraintDeclarationError({
      code: 'invalid-declaration',
      location: `defineConstraint(${String(name)})`,
      problem,
      remedy,
    });
  };
  if (typeof name !== 'string' || name === '') refuse('the constraint has no name', 'Give it a name');
  const reserved = [...Object.keys(defaults), leading, ...publicParams].find((key) =>
    commonOptions.includes(key ?? ''),
  );
  if (reserved) refuse(`the attribute name "${reserved}" is reserved for a common option`, 'Rename the attribute');
  if (definition.status !== undefined && !isClientStatus(definition.status)) {
    refuse(`its status is ${String(definition.status)}`, 'Use an integer from 400 to 499');
  }
  if ('validatedBy' in definition && definition.validatedBy === undefined) {
    refuse('validatedBy is undefined', 'Declare the validator first, break the import cycle, or use @ValidatorFor');
  }
  return definition;
}
