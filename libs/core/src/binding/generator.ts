import { conjunction, type Code, join, js, noCode } from '../codegen/code.js';
import { SourceBuilder } from '../codegen/source-builder.js';
import { prototypeSource } from '../codegen/type-tests.js';
import { NestedWork } from '../shared/nested-work.js';
import { cleanedFrom, isUnconvertible } from '../shared/unconvertible.js';
import { isPlainObject } from '../shared/value-types.js';
import { bindInterpreted, callSetter } from './interpreter.js';
import type {
  ChoiceBinding,
  CleaningBinding,
  CollectionBinding,
  FieldBinding,
  ObjectBinding,
  SetterBinding,
  ValueBinding,
} from './plan.js';
import { bindCollection, copyUnknown, presentValue } from './steps.js';
import { TreeAttempt } from './tree-attempt.js';

type Bind = (value: unknown, levels: number) => unknown;

/** Does what `interpret` does, with one function for each part of the plan and literal property names. */
export function generateBinder(plan: ValueBinding): Bind {
  const generator = new BinderGenerator();
  const root = generator.functionFor(plan);
  return generator.source.build<Bind>(js`${join(generator.functions)}\nreturn ${root};`);
}

class BinderGenerator {
  readonly source = new SourceBuilder();
  readonly functions: Code[] = [];
  private readonly constant = this.source.constant;
  private readonly nested = new NestedWork();
  private readonly names = new Map<ValueBinding, Code>();

  functionFor(plan: ValueBinding): Code {
    if (plan.kind === 'scalar') return this.constant(plan.convert);
    const known = this.names.get(plan);
    if (known) return known;
    const name = this.source.variable(js`bind`);
    this.names.set(plan, name);
    this.nested.run(() => this.functions.push(js`function ${name}(input, levels, attempt) {\n${this.body(plan)}\n}`));
    return name;
  }

  private body(plan: CleaningBinding | CollectionBinding | ChoiceBinding | ObjectBinding): Code {
    if (plan.kind === 'cleaning') return this.cleaning(plan);
    if (plan.kind === 'collection')
      return plan.holdsItself ? js`return ${this.interpreted(plan)};` : this.collection(plan);
    if (plan.kind === 'choice') return this.choice(plan);
    // An object with conditions or an index signature is left to the interpreter, since it needs the queue.
    const needsQueue =
      [...plan.fields, ...plan.setters].some(({ conditional }) => conditional) || plan.otherKeys?.value;
    return needsQueue ? js`return ${this.interpreted(plan)};` : this.object(plan);
  }

  private interpreted(plan: ValueBinding): Code {
    return js`${this.constant(bindInterpreted)}(${this.constant(plan)}, input, levels)`;
  }

  private bound(plan: ValueBinding | undefined, value: Code, levels: Code): Code {
    return plan ? js`${this.functionFor(plan)}(${value}, ${levels}, attempt)` : value;
  }

  private cleaning({ convert, next }: CleaningBinding): Code {
    return js`const value = input === undefined ? input : ${this.constant(convert)}(input);
      const result = ${next ? js`${this.constant(isUnconvertible)}(value) ? value : ${this.bound(next, js`value`, js`levels`)}` : js`value`};
      return ${this.constant(cleanedFrom)}(input, result);`;
  }

  private collection(plan: CollectionBinding): Code {
    const member = (plan.positions ?? []).reduceRight(
      (later, { value }, index) =>
        js`index === ${this.constant(index)} ? ${this.bound(value, js`member`, js`levels`)} : ${later}`,
      this.bound(plan.member, js`member`, js`levels`),
    );
    const general = js`return ${this.constant(bindCollection)}(${this.constant(plan)}, input, (member, index) => ${member});`;
    if (plan.fromText || plan.into === 'set' || plan.into === 'map') return general;
    return js`if (!Array.isArray(input)) ${general}
      const members = [];
      for (let index = 0; index < input.length; index++) {
        const member = input[index];
        members.push(${member});
      }
      return members;`;
  }

  private choice({ choose, variants = [] }: ChoiceBinding): Code {
    const cases = variants.map(
      (variant) => js`if (plan === ${this.constant(variant)}) return ${this.bound(variant, js`input`, js`levels`)};`,
    );
    return js`const plan = ${this.constant(choose)}(input);
      ${join(cases)}
      return plan ? ${this.constant(bindInterpreted)}(plan, input, levels) : input;`;
  }

  private object(plan: ObjectBinding): Code {
    const { dataPrototype, fields, prepare } = plan;
    const instance = plan.forInstanceOf ? this.interpreted(plan) : js`input`;
    const create = dataPrototype
      ? js`new ${this.constant(emptyMaker(dataPrototype))}()`
      : js`${this.constant(plan.create)}()`;
    return js`if (levels <= 0 || typeof input !== 'object' || input === null) return input;
      if (${prototypeSource(js`input`)} !== Object.prototype && !${this.constant(isPlainObject)}(input)) return ${instance};
      ${plan.startsCycle ? this.recursion(plan) : noCode}
      ${prepare ? js`input = ${this.constant(prepare)}(input);` : noCode}
      const target = ${create};
      const defaults = ${dataPrototype ? js`${this.constant(plan.create)}()` : js`target`};
      let value;
      ${join(fields.map((field) => this.field(plan, field)))}
      ${plan.keepsUnknown ? this.unknownKeys(plan) : noCode}
      ${join(plan.setters.map((setter) => this.setter(setter)))}
      return target;`;
  }

  private recursion(plan: ObjectBinding): Code {
    return js`if (attempt === undefined) return ${this.constant(TreeAttempt)}.start(${this.constant(plan)}, ${this.functionFor(plan)}, input, levels);
      attempt.enter(input, levels);`;
  }

  private setter(setter: SetterBinding): Code {
    const given = js`${this.constant(presentValue)}(${this.constant(setter)}, input[${this.constant(setter.inputKey)}])`;
    return js`value = ${this.bound(setter.value, given, js`levels - 1`)};
      if (value !== undefined) ${this.constant(callSetter)}(${this.constant(setter)}, target, value);`;
  }

  private field(plan: ObjectBinding, field: FieldBinding): Code {
    const key = this.constant(field.key);
    const whenAbsent = field.isInitialized ? this.absentField(plan, field, key) : noCode;
    if (!field.takesInput) return whenAbsent;
    const isAdjusted = field.emptyTextIsAbsent || field.whenAbsent !== undefined;
    const sent = js`input[${this.constant(field.inputKey)}]`;
    const input = isAdjusted ? js`${this.constant(presentValue)}(${this.constant(field)}, ${sent})` : sent;
    const bound = this.bound(field.value, js`value`, js`levels - 1`);
    return js`value = ${input};
      if (value !== undefined${field.value ? js` && (value = ${bound}) !== undefined` : noCode}) target[${key}] = value;
      else { ${whenAbsent} }`;
  }

  /**
   * The code for an absent field. Where it is safe, the target starts empty and gets its defaults here, since `delete`
   * turns an object into a slow dictionary.
   */
  private absentField({ dataPrototype }: ObjectBinding, field: FieldBinding, key: Code): Code {
    const remove = js`delete target[${key}];`;
    if (!dataPrototype) return field.keepsDefault ? js`if (target[${key}] === undefined) ${remove}` : remove;
    if (!field.keepsDefault) return noCode;
    return js`if ((value = defaults[${key}]) !== undefined) target[${key}] = value;`;
  }

  private unknownKeys(plan: ObjectBinding): Code {
    const isUnknown = conjunction(plan.fields.map(({ inputKey }) => js`key !== ${this.constant(inputKey)}`));
    const copy = js`${this.constant(copyUnknown)}(${this.constant(plan)}, input, target, key);`;
    return js`for (const key in input) if (${isUnknown}) ${copy}`;
  }
}

/** Makes objects of a class without running its field initializers. They get faster layouts than `Object.create` gives. */
function emptyMaker(prototype: object): () => void {
  const maker = function (): void {};
  maker.prototype = prototype;
  return maker;
}
