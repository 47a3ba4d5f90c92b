import type { Constraints } from '../constraints/constraint.js';
import type { DeclarationProblem, DeclarationWarning } from '../errors/constraint-declaration.error.js';
import { type Class, nameOf } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';
import { identityOf } from '../shared/identity.js';
import type { Adapter, DeclaredProperties, PrepareInput } from '../declarations/mapping.js';
import type { Use } from '../elements/element.js';
import { type Level, levelsOf } from '../declarations/lineage.js';
import type { Sources } from './sources.js';
import { newUses, usesOf } from '../elements/uses.js';

export interface GatheredProperty {
  readonly uses: Use[];
  /** The uses that arrive on some way other than through `PartialOf`. */
  readonly strictUses: Use[];
  /** How many of the ways to the property lead through `PartialOf`. */
  partial: 'none' | 'some' | 'all';
}

export interface Gathered {
  readonly properties: Map<string, GatheredProperty>;
  readonly onClass: Use[];
  readonly preparations: PrepareInput[];
  readonly problems: DeclarationProblem[];
  readonly warnings: DeclarationWarning[];
}

/** Constraints for the property `key`, or for the class. Listings of one `origin` say the same. */
interface Listing {
  readonly key: string | undefined;
  readonly origin: string;
  readonly constraints: Constraints | undefined;
}

/** Collects what decorators, mappings and rule sources say of a class and of all that it inherits, each thing once. */
export function gather(type: Class, sources: Sources, declared?: DeclaredProperties): Gathered {
  const gathered: Gathered = { properties: new Map(), onClass: [], preparations: [], problems: [], warnings: [] };
  const known = new Map<string, Use[]>();
  for (const level of levelsOf(type)) {
    const arrivals = new Map<string | undefined, Use[]>();
    for (const { key, origin, constraints } of listingsAt(level, sources, declared, gathered)) {
      if (key !== undefined && !level.keeps(key)) continue;
      const location = key === undefined ? nameOf(type) : `${nameOf(type)}.${key}`;
      const uses = getOrCreate(known, `${origin}|${identityOf(key)}`, () =>
        usesOf(constraints, level.prototype, (problem, remedy) =>
          gathered.problems.push({ code: 'invalid-declaration', location, problem, remedy }),
        ),
      );
      getOrCreate(arrivals, key, () => []).push(...uses);
    }
    for (const [key, uses] of arrivals) receive(gathered, level, key, uses);
  }
  // The fields of a cross-field rule become known properties. Otherwise stripping would remove what the rule compares.
  for (const key of gathered.onClass.flatMap(crossFields)) {
    if (!gathered.properties.has(key)) gathered.properties.set(key, { uses: [], strictUses: [], partial: 'none' });
  }
  return gathered;
}

function receive({ properties, onClass }: Gathered, level: Level, key: string | undefined, uses: Use[]): void {
  if (key === undefined) {
    const kept = uses.filter((use) => namedFields(use).every(level.keeps));
    return addNewUses(onClass, kept);
  }
  const partial = level.partial ? 'all' : 'none';
  const property = getOrCreate(properties, key, () => ({ uses: [], strictUses: [], partial }) as GatheredProperty);
  addNewUses(property.uses, uses);
  if (!level.partial) property.strictUses.push(...uses);
  if (property.partial !== partial) property.partial = 'some';
}

function addNewUses(list: Use[], uses: readonly Use[]): void {
  list.push(...newUses(list, uses));
}

function listingsAt(
  { prototype, isLeaf }: Level,
  sources: Sources,
  declared: DeclaredProperties | undefined,
  { problems, warnings, preparations }: Gathered,
): Listing[] {
  const listings: Listing[] = [];
  const list = (
    from: string,
    key: string | undefined,
    constraints: Listing['constraints'],
    owner = prototype,
  ): number => listings.push({ key, origin: `${from}${identityOf(owner)}`, constraints });

  const decorators = sources.decoratorsOf(prototype);
  decorators?.properties.forEach((constraints, key) => list('decorators', key, constraints));
  list('decorators', undefined, decorators?.onClass);
  for (const [index, rules] of sources.mappingsOf(prototype).entries()) {
    for (const [key, constraints] of Object.entries(rules.properties ?? {})) list(`mapping${index}`, key, constraints);
    list(`mapping${index}`, undefined, rules.class);
  }
  for (const [index, source] of isLeaf ? sources.options.ruleSources.entries() : []) {
    const rules = (source as Adapter).rulesFor(prototype.constructor as Class, declared);
    for (const [key, constraints] of Object.entries(rules?.properties ?? {})) {
      list(`source${index}`, key, constraints, rules?.declaringClassOf?.(key)?.prototype as object | undefined);
    }
    list(`source${index}`, undefined, rules?.class);
    problems.push(...(rules?.problems ?? []));
    if (rules?.prepare && !preparations.includes(rules.prepare)) preparations.push(rules.prepare);
    warnings.push(...(rules?.warnings ?? []));
  }
  return listings;
}

/**
 * The properties that a class-level constraint is known to be about. If `PickOf` or `OmitOf` drops one, the constraint
 * is dropped too.
 */
export function namedFields(use: Use): readonly string[] {
  const { definition, params } = use;
  if (definition.fields || !definition.builtIn) return crossFields(use);
  if (Array.isArray(params.path)) return params.path.slice(0, 1).map(String);
  return typeof params.path === 'string' ? params.path.split(/[.[]/, 1) : [];
}

export function crossFields({ definition, params }: Use): readonly string[] {
  return definition.fields && definition.checkParams?.(params) === undefined ? definition.fields(params) : [];
}
