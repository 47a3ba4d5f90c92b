import { SourceBuilder } from '../codegen/source-builder.js';
import { isPlainObject } from '../shared/value-types.js';
import { bindInterpreted } from './interpreter.js';
import type { CollectionBinding, FieldBinding, ObjectBinding, ValueBinding, VariantsBinding } from './plan.js';
import { bindCollection, copyUnknown, presentValue, tagOf } from './steps.js';

type Bind = (value: unknown, levels: number) => unknown;

/** Does what `interpret` does, with one function for each part of the plan and literal property names. */
export function generateBinder(plan: ValueBinding): Bind {
  const generator = new BinderGenerator();
  const root = generator.functionFor(plan);
  return generator.source.build<Bind>(`${generator.functions.join('\n')}\nreturn ${root};`);
}

class BinderGenerator {
  readonly source = new SourceBuilder();
  readonly functions: string[] = [];
  private readonly constant = this.source.constant;
  private readonly names = new Map<ValueBinding, string>();

  functionFor(plan: ValueBinding): string {
    if (plan.kind === 'scalar') return this.constant(plan.convert);
    let name = this.names.get(plan);
    if (name === undefined) {
      this.names.set(plan, (name = this.source.variable('bind')));
      this.functions.push(`function ${name}(input, levels) {\n${this.body(plan)}\n}`);
    }
    return name;
  }

  private body(plan: CollectionBinding | VariantsBinding | ObjectBinding): string {
    if (plan.kind === 'collection') return this.collection(plan);
    if (plan.kind === 'variants') return this.variants(plan);
    // Cycles and setters need the interpreter's queue.
    const needsQueue = plan.startsCycle || plan.setters.length > 0;
    return needsQueue
      ? `return ${this.constant(bindInterpreted)}(${this.constant(plan)}, input, levels);`
      : this.object(plan);
  }

  private bound(plan: ValueBinding | undefined, value: string, levels: string): string {
    return plan ? `${this.functionFor(plan)}(${value}, ${levels})` : value;
  }

  private collection(plan: CollectionBinding): string {
    const member = this.bound(plan.member, 'member', 'levels');
    const general = `return ${this.constant(bindCollection)}(${this.constant(plan)}, input, (member) => ${member});`;
    if (plan.fromText || plan.into === 'set' || plan.into === 'map') return general;
    return `if (!Array.isArray(input)) ${general}
      const members = [];
      for (let index = 0; index < input.length; index++) {
        const member = input[index];
        members.push(${member});
      }
      return members;`;
  }

  private variants(plan: VariantsBinding): string {
    const cases = [...plan.variants].map(
      ([tag, variant]) => `case ${this.constant(tag)}: return ${this.bound(variant, 'input', 'levels')};`,
    );
    return `switch (${this.constant(tagOf)}(${this.constant(plan)}, input)) {\n${cases.join('\n')}\n}\nreturn input;`;
  }

  private object(plan: ObjectBinding): string {
    const { dataPrototype, fields } = plan;
    const create = dataPrototype
      ? `new ${this.constant(emptyMaker(dataPrototype))}()`
      : `${this.constant(plan.create)}()`;
    return `if (levels <= 0 || typeof input !== 'object' || input === null) return input;
      if (Object.getPrototypeOf(input) !== Object.prototype && !${this.constant(isPlainObject)}(input)) return input;
      const target = ${create};
      let value, defaults;
      ${fields.map((field) => this.field(plan, field)).join('\n')}
      ${plan.keepsUnknown ? this.unknownKeys(plan) : ''}
      return target;`;
  }

  private field(plan: ObjectBinding, field: FieldBinding): string {
    const key = this.constant(field.key);
    const whenAbsent = field.isInitialized ? this.absentField(plan, field, key) : '';
    if (!field.takesInput) return whenAbsent;
    const isAdjusted = field.emptyTextIsAbsent || field.absentIsEmptyList;
    const input = isAdjusted
      ? `${this.constant(presentValue)}(${this.constant(field)}, input[${key}])`
      : `input[${key}]`;
    return `value = ${input};
      if (value !== undefined) target[${key}] = ${this.bound(field.value, 'value', 'levels - 1')};
      else { ${whenAbsent} }`;
  }

  /** `delete` turns an object into a slow dictionary. Where it is safe, the target starts empty and takes the defaults. */
  private absentField({ dataPrototype, create }: ObjectBinding, field: FieldBinding, key: string): string {
    const remove = `delete target[${key}];`;
    if (!dataPrototype) return field.keepsDefault ? `if (target[${key}] === undefined) ${remove}` : remove;
    if (!field.keepsDefault) return '';
    return `if ((value = (defaults ??= ${this.constant(create)}())[${key}]) !== undefined) target[${key}] = value;`;
  }

  private unknownKeys(plan: ObjectBinding): string {
    const isUnknown = plan.fields.map(({ key }) => `key !== ${this.constant(key)}`).join(' && ') || 'true';
    const copy = `${this.constant(copyUnknown)}(${this.constant(plan)}, input, target, key);`;
    return `for (const key in input) if (${isUnknown}) ${copy}`;
  }
}

/** Makes objects of a class without running its field initializers. They get faster layouts than `Object.create` gives. */
function emptyMaker(prototype: object): () => void {
  const maker = function (): void {};
  maker.prototype = prototype;
  return maker;
}
