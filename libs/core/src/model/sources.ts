import { type Constraint, isConstraint } from '../constraints/constraint.js';
import { Sensitive } from '../constraints/structure/markers.js';
import { type ClassDeclarations, findDeclarations, type MethodDeclarations } from '../declarations/declarations.js';
import type { ConstraintMapping, MappedRules, RuleSource } from '../declarations/mapping.js';
import type { ParameterNameProvider } from '../declarations/parameter-names.js';
import type { ProjectTypes } from './project-types.js';
import type { ValueClass } from '../elements/value-classes.js';
import { composingConstraints, isWellFormed, maxNesting, useOf } from '../elements/uses.js';

export interface CatalogOptions {
  readonly mappings: readonly ConstraintMapping[];
  readonly projectTypes?: ProjectTypes;
  readonly valueTypes: readonly ValueClass[];
  readonly ruleSources: readonly RuleSource[];
  readonly parameterNameProvider: ParameterNameProvider;
  readonly allowOverridingParameterConstraints: boolean;
}

const unmapped: readonly MappedRules[] = [];

/** Where one validator's declarations come from. */
export class Sources {
  private readonly mapped = new Map<object, MappedRules[]>();

  constructor(readonly options: CatalogOptions) {
    for (const { type, rules } of options.mappings) {
      this.mapped.set(type.prototype as object, [...this.mappingsOf(type.prototype as object), rules]);
    }
  }

  mappingsOf(prototype: object): readonly MappedRules[] {
    return this.mapped.get(prototype) ?? unmapped;
  }

  decoratorsOf(prototype: object): ClassDeclarations | undefined {
    const declared = findDeclarations(prototype);
    const isIgnored = declared && this.mapped.get(prototype)?.some((rules) => rules.ignoreDecorators);
    return isIgnored ? secrecyOf(declared) : declared;
  }
}

/**
 * The declarations that remain when a class's decorators are ignored. Only `@Sensitive()` does, since a value stays
 * secret under other rules.
 */
function secrecyOf({
  onClass,
  properties,
  methods,
  constrainedMethods,
  derivations,
}: ClassDeclarations): ClassDeclarations {
  const secrecy = (constraints: readonly Constraint[]): Constraint[] => (constraints.some(hides) ? [Sensitive()] : []);
  const hidesAny = ({ parameters, onMethod, returns }: MethodDeclarations): boolean =>
    [parameters, onMethod, returns].flat(2).some(hides);
  return {
    onClass: secrecy(onClass),
    properties: new Map([...properties].filter(([, all]) => all.some(hides)).map(([key]) => [key, [Sensitive()]])),
    methods: new Map(
      [...methods].map(([name, method]) => [
        name,
        {
          ...method,
          parameters: method.parameters.map((all) => (all?.some(hides) ? [Sensitive()] : undefined)),
          onMethod: secrecy(method.onMethod),
          returns: secrecy(method.returns),
        },
      ]),
    ),
    constrainedMethods: constrainedMethods.filter((name) => hidesAny(methods.get(name) as MethodDeclarations)),
    derivations,
    problems: [],
  };
}

/** Whether the constraint is `Sensitive`, or has one among its parts, members or path rules. */
function hides(constraint: unknown): boolean {
  const reaches = (part: unknown, nesting: number): boolean => {
    if (!isConstraint(part) || nesting > maxNesting) return false;
    const use = useOf(part, Object.prototype);
    if (use.definition.role === 'sensitive') return true;
    const listed = use.definition.role ? [use.params.constraints, ...Object.values(use.params.paths ?? {})] : [];
    const composing = isWellFormed(use) ? composingConstraints(use) : [];
    return [...listed, composing].flat(2).some((inner) => reaches(inner, nesting + 1));
  };
  return reaches(constraint, 0);
}
