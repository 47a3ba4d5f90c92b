import type { ProjectTypes } from '../model/project-types.js';
import type { UnknownPropertiesOptions } from '../model/provenance.js';
import type { UnknownProperties } from '../elements/element.js';
import { userClassOf } from '../elements/resolve-cascade.js';
import type { ValueClass } from '../elements/value-classes.js';
import { ConstraintDeclarationError } from '../errors/constraint-declaration.error.js';
import { type Release, releases } from '../errors/releases.js';
import { defaultMessageInterpolator } from '../messages/interpolator.js';
import { defaultParameterNameProvider } from '../declarations/parameter-names.js';
import { isPlainObject } from '../shared/value-types.js';
import type { Limits, ValidatorOptions } from './options.js';
import { defaultTraversableResolver } from '../plan/traversal.js';

type Unset = 'traversableResolver' | 'resolveValidator';

/** The options, with what a host has loaded for them. */
export interface EngineOptions extends ValidatorOptions {
  readonly projectTypes?: ProjectTypes;
  /** Set for an application's validator, which has types only if its own options give them. */
  readonly ignoresDefaultTypes?: boolean;
}

export interface ResolvedOptions
  extends
    Required<Omit<ValidatorOptions, Unset | 'limits' | 'unknownProperties'>>,
    Pick<EngineOptions, Unset | 'projectTypes'> {
  readonly limits: Limits;
  readonly unknownProperties: Required<UnknownPropertiesOptions>;
}

/** The system's time. @example `clock: () => new Date(defaultClock().getTime() + skewMs)` */
export const defaultClock = (): Date => new Date();

export function resolveOptions(options: EngineOptions): ResolvedOptions {
  const { limits = {}, traversableResolver, unknownProperties = 'keep' } = options;
  const limit = (name: keyof Limits, standard: number, least = 1): number => {
    const value = limits[name] ?? standard;
    if (value >= least && (Number.isInteger(value) || value === Infinity)) return value;
    throw badOption(`limits.${name}`, value, `Use a whole number from ${least} up, or Infinity`);
  };
  return Object.freeze({
    projectTypes: options.projectTypes,
    strict: checkedStrict(options.strict ?? false),
    failFast: options.failFast ?? false,
    mappings: [...(options.mappings ?? [])],
    ruleSources: [...(options.ruleSources ?? [])],
    valueTypes: checkedValueTypes(options.valueTypes ?? []),
    messages: options.messages ?? {},
    locale: options.locale ?? 'en',
    messageInterpolator: options.messageInterpolator ?? defaultMessageInterpolator,
    parameterNameProvider: options.parameterNameProvider ?? defaultParameterNameProvider,
    // The default says yes to everything, so plans need not ask it.
    traversableResolver: traversableResolver === defaultTraversableResolver ? undefined : traversableResolver,
    clock: options.clock ?? defaultClock,
    resolveValidator: options.resolveValidator,
    unknownProperties: checkedUnknownProperties(unknownProperties),
    allowOverridingParameterConstraints: options.allowOverridingParameterConstraints ?? false,
    limits: {
      maxDepth: limit('maxDepth', 256, 0),
      maxViolations: limit('maxViolations', 1000),
      concurrency: limit('concurrency', 16),
      timeoutMs: limit('timeoutMs', 10_000),
    },
    compile: options.compile ?? true,
  });
}

function checkedStrict(strict: boolean | Release): boolean | Release {
  // Text such as `'true'` is accepted. It may come from an environment variable, and applications start with it on 0.2.
  const isFlag = /^(true|false|1|0|)$/.test(String(strict));
  if (isFlag || releases.includes(strict as Release)) return strict;
  const known = releases.map((release) => `'${release}'`).join(', ');
  throw badOption('strict', strict, `Use true, false or one of the releases ${known}`);
}

function checkedUnknownProperties(
  given: UnknownProperties | UnknownPropertiesOptions,
): Required<UnknownPropertiesOptions> {
  if (given === 'keep' || given === 'reject') return { input: given, services: given, results: given };
  if (given === 'strip') return { input: given, services: 'keep', results: 'keep' };
  const anySetting = "Use 'keep', 'reject' or 'strip'";
  if (!isPlainObject(given))
    throw badOption('unknownProperties', given, `${anySetting}, or { input, services, results }`);
  const { input = 'keep', services = 'keep', results = 'keep', ...others }: UnknownPropertiesOptions = given;
  const [otherKey] = Object.keys(others);
  if (otherKey !== undefined)
    throw badOption(`unknownProperties.${otherKey}`, 'not an option', 'Use input, services or results');
  for (const [key, setting] of Object.entries({ input, results })) {
    if (!['keep', 'reject', 'strip'].includes(setting))
      throw badOption(`unknownProperties.${key}`, setting, anySetting);
  }
  if (!['keep', 'reject'].includes(services))
    throw badOption(
      'unknownProperties.services',
      services,
      "Use 'keep' or 'reject': a service's values are never changed",
    );
  return { input, services, results };
}

function checkedValueTypes(entries: readonly ValueClass[]): ValueClass[] {
  if (!Array.isArray(entries)) throw badOption('valueTypes', typeof entries, 'Give an array of entries');
  return entries.map((entry: ValueClass | undefined, index) => {
    const refuse = (key: string, value: string, remedy: string): never => {
      throw badOption(`valueTypes[${index}].${key}`, value, remedy);
    };
    const type = userClassOf(entry?.type);
    if (!entry || !type)
      return refuse('type', 'not a class, or a built-in one', 'Give the class, and check for an import cycle');
    if (entries.findIndex((other) => other.type === type) < index) refuse('type', 'listed twice', 'Keep one entry');
    for (const key of ['parse', 'unwrap'] as const) {
      if (!['undefined', 'function'].includes(typeof entry[key]))
        refuse(key, 'not a function', 'Give one, or leave it out');
    }
    const { maxLength = 0 } = entry;
    if (!(maxLength >= 0)) refuse('maxLength', String(maxLength), 'Use a number from 0 up, or leave it out');
    return entry;
  });
}

function badOption(name: string, value: unknown, remedy: string): ConstraintDeclarationError {
  return new ConstraintDeclarationError({
    code: 'invalid-option',
    location: `The option ${name}`,
    problem: `it is ${String(value)}`,
    remedy,
  });
}
