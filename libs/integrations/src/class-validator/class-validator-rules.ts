import {
  type Adapter,
  type AdapterRules,
  type Class,
  type DeclarationWarning,
  type DeclaredProperties,
  findDeclarations,
  memberDescriptor,
  nameOf,
  prototypeChain,
  typeNamedBy,
} from '../../../core/src/internal.js';
import type { Constraint, DeclarationProblem, RuleSource } from '../../../core/src/index.js';
import type { AdapterOptions } from './adapter-options.js';
import type { ClassValidatorOptions } from './options.js';
import { constraintsOf } from './properties/property-rules.js';
import { rulesByProperty } from './rule.js';
import { transformedKeysOf, typeDecorationsOf } from './transformer-metadata.js';
import { ClassTransforms } from './transforms/class-transforms.js';
import { decorationsOn } from './validator-metadata.js';

/**
 * Lets DTOs with the decorators of class-validator and class-transformer work wherever ours do.
 * @example `ValidationModule.forRoot({ ruleSources: [classValidatorRules()] })`
 */
export function classValidatorRules(options: ClassValidatorOptions = {}): RuleSource {
  const { always, strictGroups, transforms, eachTakesObject } = options;
  return adapterWith({ always, strictGroups, transforms, eachTakesObject });
}

export function adapterWith(options: AdapterOptions): Adapter {
  const transforms = new ClassTransforms(options);
  return {
    name: 'class-validator',
    replacesPipe: options.replacesPipe,
    inPlaceOfPipe: () => adapterWith({ ...options, replacesPipe: true }),
    rulesFor: (type, declared) => rulesFor(type, declared, options, transforms),
  };
}

function rulesFor(
  type: Class,
  declaredProperties: DeclaredProperties | undefined,
  options: AdapterOptions,
  transforms: ClassTransforms,
): AdapterRules | undefined {
  // A decorator on a method or a parameter is a wrong import, which the catalog reports.
  const decorated = new Map(
    [...rulesByProperty(type, options)].filter(([key]) => typeof memberDescriptor(type, key)?.value !== 'function'),
  );
  const { problems: refused = [], ...input } = transforms.of(type, decorated, (key) => oursOn(type, key));
  if (decorated.size === 0 && !input.prepare && !input.leftToPipe) return undefined;

  const types = typeDecorationsOf(type);
  const transformed = transformedKeysOf(type);
  const problems: DeclarationProblem[] = [...refused];
  const warnings: DeclarationWarning[] = [];
  const properties = [...decorated].map(([key, rules]): [string, Constraint[]] => {
    const location = `${nameOf(type)}.${key}`;
    const typed = types.get(key);
    const declared = declaredProperties?.get(key)?.type;
    const constraints = constraintsOf({
      type,
      key,
      rules,
      ours: oursOn(type, key),
      typed,
      named: typed && typeNamedBy(typed),
      isTransformed: transformed.includes(key),
      emitted: Reflect.getMetadata('design:type', type.prototype as object, key),
      declared: declared?.kind === 'any' ? undefined : declared,
      options,
      reportGap(problem, remedy) {
        if (options.replacesPipe) warnings.push({ code: 'pipe-only-declaration', location, problem, remedy });
        else problems.push({ code: 'foreign-decorator', location, problem, remedy });
      },
      warn: (warning) => warnings.push({ ...warning, location }),
    });
    return [key, constraints];
  });
  return {
    ...input,
    properties: Object.fromEntries(properties),
    declaringClassOf: (key) => declaringClassOf(type, key),
    problems,
    warnings,
  };
}

/**
 * The nearest class that decorates the property. An emitted type shows that it has some decorator, perhaps one of
 * class-transformer.
 */
function declaringClassOf(type: Class, key: string): Class | undefined {
  const declares = (prototype: object): boolean =>
    decorationsOn(prototype).some(({ propertyName }) => propertyName === key) ||
    Reflect.hasOwnMetadata('design:type', prototype, key);
  return prototypeChain(type).findLast(declares)?.constructor as Class | undefined;
}

function oursOn(type: Class, key: string): Constraint[] {
  return prototypeChain(type).flatMap((prototype) => findDeclarations(prototype)?.properties.get(key) ?? []);
}
