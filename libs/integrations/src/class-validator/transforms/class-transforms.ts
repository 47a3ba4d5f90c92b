import { type Constraint, Default } from '../../../../core/src/index.js';
import {
  chosenByInput,
  type Class,
  dataOf,
  getOrCreate,
  nameOf,
  type PrepareInput,
  typeNamedBy,
  userClassOf,
  valueTypeOf,
} from '../../../../core/src/internal.js';
import type { AdapterOptions } from '../adapter-options.js';
import type { BindingProblem } from '../binding-problem.js';
import { isCascading } from '../properties/property.js';
import { type DecoratorRule, runsInGroups } from '../rule.js';
import { inputTransformsOf, transformedKeysOf, typeDecorationsOf } from '../transformer-metadata.js';
import { kinds } from '../validator-metadata.js';
import { type Conversion, preparerOf } from './prepare-input.js';
import { Transformer } from './transformer.js';

type RulesByKey = ReadonlyMap<string, readonly DecoratorRule[]>;
type OursOn = (key: string) => Constraint[];

interface InputHandling {
  readonly prepare?: PrepareInput;
  readonly leftToPipe?: string;
  readonly problems?: readonly BindingProblem[];
}

/** What one adapter does about class-transformer's decorators. */
export class ClassTransforms {
  private readonly classes = new WeakMap<Class, InputHandling>();
  private readonly plain = new Transformer(undefined);
  private readonly likePipe: Transformer | undefined;

  constructor(private readonly options: AdapterOptions) {
    this.likePipe = options.pipe && new Transformer(options.pipe.transformOptions);
  }

  of(type: Class, rules: RulesByKey, oursOn: OursOn): InputHandling {
    return getOrCreate(this.classes, type, () =>
      this.options.transforms ? this.notRun(type, rules, oursOn) : { prepare: this.preparerOf(type, rules, oursOn) },
    );
  }

  private preparerOf(type: Class, rules: RulesByKey, oursOn: OursOn): PrepareInput | undefined {
    const types = typeDecorationsOf(type);
    const transformed = transformedKeysOf(type);
    // The pipe's options do not apply to a class without class-validator's decorators. Under those options it might
    // need an `@Expose` on each property.
    const likePipe = rules.size > 0 ? this.likePipe : undefined;
    const conversionOf = (key: string): Conversion | undefined => {
      if (transformed.includes(key)) return 'class-transformer';
      const [typed, ours, theirs] = [types.get(key), oursOn(key), rules.get(key) ?? []];
      const named = typed && typeNamedBy(typed);
      if (named === chosenByInput) return ours.some(isCascading) ? undefined : 'class-transformer';
      const holdsObjects = userClassOf(named) !== undefined || typed?.options?.discriminator !== undefined;
      const isNested = theirs.some(({ decoration }) => holdsObjects || decoration.type === kinds.nested);
      if (isNested || ours.some(isCascading)) return undefined;
      if (holdsObjects || (likePipe && ours.length === 0)) return 'class-transformer';
      return valueTypeOf(named) === 'array' ? undefined : valueTypeOf(named);
    };

    const conversions = new Map<string, Conversion>();
    const aliases = new Map<string, string>();
    for (const key of new Set([...transformed, ...types.keys(), ...rules.keys()])) {
      const conversion = conversionOf(key);
      if (conversion) conversions.set(key, conversion);
      for (const { definition, params } of oursOn(key).map(dataOf)) {
        if (definition.role === 'from') aliases.set(params.key as string, key);
      }
    }
    // `whitelist` knows only the decorators of the pipe's groups, while `'strip'` keeps what has a rule in any group.
    const isUnlisted = (key: string): boolean =>
      oursOn(key).length === 0 && !rules.get(key)?.some((rule) => runsInGroups(rule, [Default]));
    const dropped = new Set(this.options.pipe?.whitelist ? [...rules.keys()].filter(isUnlisted) : []);
    const transformer = likePipe ?? this.plain;
    return preparerOf({ type, transformer, conversions, aliases, dropped, rethrows: this.likePipe !== undefined });
  }

  private notRun(type: Class, rules: RulesByKey, oursOn: OursOn): InputHandling {
    const alone = [...typeDecorationsOf(type).keys()].filter((key) => !rules.has(key) && oursOn(key).length === 0);
    const skipped = [...inputTransformsOf(type), ...alone.map((key) => `@Type alone on ${key}`)].join(', ');
    if (!skipped) return {};
    if (this.options.transforms === 'external') return { leftToPipe: skipped };
    const problem: BindingProblem = {
      code: 'foreign-decorator',
      location: nameOf(type),
      problem: `binding does not run class-transformer's ${skipped}`,
      remedy: "Drop transforms: 'refuse' from classValidatorRules, or do without",
      concernsBinding: true,
    };
    return { problems: rules.size > 0 ? [problem] : [] };
  }
}
