import { ConstraintDeclarationError } from '../errors/constraint-declaration.error.js';
import type { SimpleGroup } from '../groups/group.js';
import { declareConstraint } from '../declarations/declarations.js';
import { isPlainObject } from '../shared/value-types.js';
import {
  type Constraint,
  constraintData,
  type ConstraintData,
  type ConstraintOptions,
  type Params,
} from './constraint.js';
import type { Definition } from './definition.js';
import { cacheEntryOf } from './shared-constraints.js';
import { isClientStatus } from '../messages/status.js';

export const commonOptions: readonly string[] = ['message', 'groups', 'payload', 'when'];

const ungrouped: readonly SimpleGroup[] = Object.freeze([]);

/**
 * Makes the immutable decorator value for one factory call. `options` holds the attributes and the common options, and
 * `leading` is the factory's first argument, as in `Min(1)`.
 */
export function createConstraint(definition: Definition, options: object = {}, leading?: unknown): Constraint {
  const params: Record<string, unknown> = { ...definition.defaults };
  for (const name of Object.keys(options)) {
    const value = (options as Params)[name];
    if (value !== undefined && name !== '__proto__' && !commonOptions.includes(name)) params[name] = value;
  }
  if (leading !== undefined) params[definition.leading as string] = leading;
  const status = statusOf(definition, params);
  if (definition.builtIn && status !== undefined) delete params.status;
  const { message, groups, payload, when } = options as ConstraintOptions<unknown>;
  const isBare =
    message === undefined &&
    groups === undefined &&
    payload === undefined &&
    when === undefined &&
    status === undefined;
  const cached = isBare && definition.builtIn ? cacheEntryOf(definition, params) : undefined;
  const constraint =
    cached?.constraint ??
    constraintOf({
      definition,
      params: Object.freeze(params),
      message,
      groups: groups === undefined ? ungrouped : (Object.freeze([groups].flat()) as readonly SimpleGroup[]),
      payload,
      status,
      when,
    });
  if (cached) cached.constraint = constraint;
  return constraint;
}

/**
 * The HTTP status of one use. A custom constraint may have its own attribute `status`, as in
 * `InState({ status: 'open' })`. So its `status` always stays among the attributes, and is an HTTP status only if it is
 * from 400 to 499 and the definition does not name it as an attribute.
 */
function statusOf(
  { builtIn, status, defaults, leading, publicParams }: Definition,
  params: Params,
): number | undefined {
  if (builtIn) return params.status as number | undefined;
  const isAttribute = leading === 'status' || publicParams?.includes('status') || 'status' in (defaults ?? {});
  return !isAttribute && isClientStatus(params.status) ? params.status : status;
}

function constraintOf(data: ConstraintData): Constraint {
  const constraint = (target: object, member?: string | symbol, place?: number | PropertyDescriptor): void =>
    declareConstraint(constraint, target, member, place);
  constraint.code = data.definition.name;
  constraint.params = data.params;
  constraint.groups = data.groups;
  constraint.payload = data.payload;
  (constraint as unknown as Record<symbol, ConstraintData>)[constraintData] = data;
  return Object.freeze(constraint) as Constraint;
}

/** Checks the options argument of a factory. A class or prototype here means `@NotNull` was written without `()`. */
export function optionsOf(name: string, options: unknown): object {
  if (options === undefined) return {};
  if (isPlainObject(options) && !Object.hasOwn(options, 'constructor')) return options;
  throw new ConstraintDeclarationError({
    code: 'invalid-declaration',
    location: `@${name}`,
    problem: 'it did not receive an options object',
    remedy: `Call it as @${name}(…), with its attributes and options in one object`,
  });
}
