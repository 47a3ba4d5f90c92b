import type { Constraints } from '../constraints/constraint.js';
import { type AnyFunction, type Class } from '../shared/class.js';
import { unique } from '../shared/collections.js';
import { findDeclarations } from '../declarations/declarations.js';
import type { Use } from '../elements/element.js';
import { type Level } from '../declarations/lineage.js';
import type { MappedRules } from '../declarations/mapping.js';
import type { Sources } from './sources.js';
import {
  type Complain,
  composingConstraints,
  hasOwnCheck,
  isCrossParameter,
  isWellFormed,
  maxNesting,
  mixesTargets,
  partUses,
  usesOf,
  withCondition,
} from '../elements/uses.js';
import { methodLevelsOf } from '../declarations/contracts.js';

/** What one class in a hierarchy says of a method. */
export interface MethodLevel {
  readonly prototype: object;
  /** The method as this class wrote it, if it has one of its own. */
  readonly source: AnyFunction | undefined;
  readonly names: ReadonlyMap<number, string>;
  /** By position, with holes. */
  readonly parameters: readonly (readonly Use[] | undefined)[];
  readonly crossParameter: readonly Use[];
  readonly returns: readonly Use[];
}

export function methodLevels(type: Class, name: string, sources: Sources, complain: Complain): MethodLevel[] {
  return [...new Set(methodLevelsOf(type).map((level) => level.prototype))].map((prototype) => {
    const uses = (listed: Constraints | undefined): Use[] => usesOf(listed, prototype, complain);
    const recorded = findDeclarations(prototype)?.methods.get(name);
    const decorators = sources.decoratorsOf(prototype)?.methods.get(name);
    const mapped = sources
      .mappingsOf(prototype)
      .flatMap(({ methods = {} }) => (Object.hasOwn(methods, name) ? (methods[name] ?? []) : []));

    const parameters: Use[][] = [];
    const listed = [
      ...[...(decorators?.parameters.entries() ?? [])].filter(([, constraints]) => constraints),
      ...mapped.flatMap((rules) => [...(rules.parameters ?? []).entries()]),
    ];
    for (const [index, constraints] of listed) (parameters[index] ??= []).push(...uses(constraints));
    const onMethod = uses(decorators?.onMethod).flatMap((use) => byTarget(use, complain));
    const own: unknown = Object.getOwnPropertyDescriptor(prototype, name)?.value;
    return {
      prototype,
      source: recorded?.source ?? (typeof own === 'function' ? (own as AnyFunction) : undefined),
      names: recorded?.names ?? new Map(),
      parameters,
      crossParameter: [
        ...onMethod.filter((use) => isCrossParameter(use)),
        ...mapped.flatMap((rules) => uses(rules.crossParameter)),
      ],
      returns: [
        ...onMethod.filter((use) => !isCrossParameter(use)),
        ...uses(decorators?.returns),
        ...mapped.flatMap((rules) => uses(rules.returns)),
      ],
    };
  });
}

/** Takes a composition of argument and result rules apart, so that each goes where it would go alone. */
function byTarget(use: Use, complain: Complain, nesting = 0): Use[] {
  const { composedOf, reportAsSingleViolation } = use.definition;
  const isDivisible = composedOf && !reportAsSingleViolation && !hasOwnCheck(use) && nesting < maxNesting;
  if (!isDivisible || !mixesTargets(use) || !isWellFormed(use)) return [use];
  const parts = partUses(use, composingConstraints(use), complain).flatMap((part) =>
    byTarget(withCondition(part, use.when), complain, nesting + 1),
  );
  return parts.every((part) => isCrossParameter(part) || !suitsArguments(part)) ? parts : [use];
}

/**
 * Whether a constraint could be meant for the argument array. `Size` and `Assert` could. `NotNull` would never fail
 * there, and `Positive` never pass.
 */
function suitsArguments({ definition: { onlyNullFails, accepts, role }, params }: Use): boolean {
  if (role === 'type') return params.expected === 'array';
  return !onlyNullFails && (accepts?.includes('array') ?? true);
}

export function constrainsParameters({ parameters, crossParameter }: MethodLevel): boolean {
  return crossParameter.length > 0 || parameters.some((uses) => uses?.length);
}

function withMapped(names: readonly string[], { methods = {} }: MappedRules): readonly string[] {
  return unique([...names, ...Object.keys(methods)]);
}

/** Whether a contract of `type` puts a constraint on the method. */
export function isConstrainedByContract(type: Class, name: string, sources: Sources): boolean {
  return methodLevelsOf(type).some(
    ({ prototype, isContract }) =>
      isContract && constrainedMethodNames(prototype.constructor as Class, sources).includes(name),
  );
}

/** The methods on which a decorator or a mapping of `type`, an ancestor or a contract puts a constraint. */
export function constrainedMethodNames(type: Class, sources: Sources): readonly string[] {
  const namesAt = ({ prototype }: Level): readonly string[] =>
    sources.mappingsOf(prototype).reduce(withMapped, sources.decoratorsOf(prototype)?.constrainedMethods ?? []);
  const levels = methodLevelsOf(type);
  return levels.length === 1 ? namesAt(levels[0] as Level) : unique(levels.flatMap(namesAt));
}
