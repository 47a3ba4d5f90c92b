import {
  type AdapterRules,
  type Class,
  type DeclarationWarning,
  findDeclarations,
  memberDescriptor,
  nameOf,
  prototypeChain,
} from '../../../core/src/internal.js';
import type { Constraint, DeclarationProblem, RuleSource } from '../../../core/src/index.js';
import type { AdapterOptions } from './adapter-options.js';
import type { ClassValidatorOptions } from './options.js';
import { constraintsOf } from './property-rules.js';
import { rulesByProperty } from './rule.js';
import { typeDecorationsOf } from './transformer-metadata.js';
import { ClassTransforms } from './transforms/class-transforms.js';
import { decorationsOn } from './validator-metadata.js';

/**
 * Lets DTOs with the decorators of class-validator and class-transformer work wherever ours do.
 * @example `ValidationModule.forRoot({ ruleSources: [classValidatorRules()] })`
 */
export function classValidatorRules({ always, strictGroups, transforms }: ClassValidatorOptions = {}): RuleSource {
  return adapterWith({ always, strictGroups, transforms });
}

export function adapterWith(options: AdapterOptions): RuleSource {
  const transforms = new ClassTransforms(options);
  return { name: 'class-validator', rulesFor: (type) => rulesFor(type, options, transforms) };
}

function rulesFor(type: Class, options: AdapterOptions, transforms: ClassTransforms): AdapterRules | undefined {
  // A decorator on a method or a parameter is a wrong import, which the catalog reports.
  const decorated = new Map(
    [...rulesByProperty(type, options)].filter(([key]) => typeof memberDescriptor(type, key)?.value !== 'function'),
  );
  const { problems: refused = [], ...input } = transforms.of(type, decorated, (key) => oursOn(type, key));
  if (decorated.size === 0 && !input.prepare && !input.leftToPipe) return undefined;

  const types = typeDecorationsOf(type);
  const problems: DeclarationProblem[] = [...refused];
  const warnings: DeclarationWarning[] = [];
  const properties = [...decorated].map(([key, rules]): [string, Constraint[]] => {
    const location = `${nameOf(type)}.${key}`;
    const complain = (problem: string, remedy: string): unknown =>
      problems.push({ code: 'foreign-decorator', location, problem, remedy });
    const warn = (problem: string, remedy: string): unknown =>
      warnings.push({ code: 'pipe-only-declaration', location, problem, remedy });
    const [typed, ours, isLikePipe] = [types.get(key), oursOn(type, key), options.pipe !== undefined];
    const caution = isLikePipe ? warn : complain;
    return [key, constraintsOf({ type, key, rules, typed, ours, isLikePipe, complain, caution, hasRules })];
  });
  return {
    ...input,
    properties: Object.fromEntries(properties),
    declaringClassOf: (key) => declaringClassOf(type, key),
    problems,
    warnings,
  };
}

/** Any decorator leaves an emitted type behind, class-transformer's too. */
function declaringClassOf(type: Class, key: string): Class | undefined {
  const declares = (prototype: object): boolean =>
    decorationsOn(prototype).some(({ propertyName }) => propertyName === key) ||
    Reflect.hasOwnMetadata('design:type', prototype, key);
  return prototypeChain(type).findLast(declares)?.constructor as Class | undefined;
}

function oursOn(type: Class, key: string): Constraint[] {
  return prototypeChain(type).flatMap((prototype) => findDeclarations(prototype)?.properties.get(key) ?? []);
}

function hasRules(type: Class): boolean {
  return prototypeChain(type).some(
    (prototype) => decorationsOn(prototype).length > 0 || Boolean(findDeclarations(prototype)?.properties.size),
  );
}
