import type { ValidationArguments, ValidatorOptions } from 'class-validator';
import { type Class, isClass, isObject } from '../../../../core/src/internal.js';
import { isSkipped } from '../adapter-options.js';
import { type Check, type PipeClassRules, classRulesOf, isTrue, type PropertyRules } from './class-rules.js';
import { generateWalk } from './generated-walk.js';

type Fields = Record<string, unknown>;

interface KnownClass extends PipeClassRules {
  readonly generated: ((object: Fields) => boolean) | undefined;
}

/**
 * Runs class-validator's own validators as its `validate` would, but builds no errors and looks the rules of a class up
 * once. It never runs a user's validator, since class-validator would run that again for a refused request.
 */
export class BuiltInRules {
  private readonly classes = new WeakMap<object, KnownClass>();
  /** Set during `crashIn`. A failure then does not end the walk. */
  private search: { culprit?: string } | undefined;

  constructor(
    private readonly options: ValidatorOptions,
    private readonly compiles: boolean,
  ) {}

  /** True only if `validate` would find nothing, and then `whitelist` has been applied. False means "don't know". */
  accept(object: object): boolean {
    try {
      return this.walk(object as Fields);
    } catch {
      return false;
    }
  }

  /** The property on whose value one of class-validator's own validators throws, if there is one. */
  crashIn(object: object): string | undefined {
    const search: { culprit?: string } = (this.search = {});
    this.accept(object);
    this.search = undefined;
    return search.culprit;
  }

  private walk(object: Fields): boolean {
    const type = object.constructor;
    const rules =
      this.classes.get(type) ?? (isClass(type) && !ArrayBuffer.isView(object) ? this.learn(type) : undefined);
    if (!rules) return !!this.search;
    if (!this.search && rules.generated) return rules.generated(object);
    if (!this.search && !this.admitsKeys(object, rules)) return false;
    for (const property of rules.properties)
      if (!this.passes(object, property, rules.name) && !this.search) return false;
    return true;
  }

  private admitsKeys(object: Fields, { keys }: PipeClassRules): boolean {
    const { whitelist, forbidNonWhitelisted, forbidUnknownValues } = this.options;
    if (keys.size === 0 && forbidUnknownValues !== false) return false;
    if (!whitelist) return true;
    for (const key of Object.keys(object)) {
      if (keys.has(key)) continue;
      if (forbidNonWhitelisted || key in Object.prototype || !Reflect.deleteProperty(object, key)) return false;
    }
    return true;
  }

  private passes(
    object: Fields,
    { key, conditions, presence, checks, isNested }: PropertyRules,
    name: string,
  ): boolean {
    const value = object[key];
    // As in class-validator, each condition is called even if another has returned false.
    let applies = true;
    for (const condition of conditions) if (!condition(object, value)) applies = false;
    if (!applies) return true;
    for (const check of presence) if (!this.holds(check, object, value, name)) return false;
    if (isSkipped(value, this.options)) return true;
    for (const check of checks) if (!this.holds(check, object, value, name) && !this.search) return false;
    return !isNested || this.passesNested(value);
  }

  private passesNested(value: unknown): boolean {
    if (value === undefined || isSkipped(value, this.options)) return true;
    if (Array.isArray(value)) {
      for (const member of value as unknown[]) if (!this.passesNested(member) && !this.search) return false;
      return true;
    }
    // The usual case, without the slow tests below.
    const generated = isObject(value) && !this.search ? this.classes.get(value.constructor)?.generated : undefined;
    if (generated && !(Symbol.iterator in (value as object))) return generated(value as Fields);
    if (value instanceof Set || value instanceof Map) return this.passesNested([...value.values()]);
    return value instanceof Object && this.walk(value as Fields);
  }

  private holds({ decoration, validator }: Check, object: Fields, value: unknown, targetName: string): boolean {
    const { propertyName: property, constraints, each, validateIf } = decoration;
    if (validateIf && !validateIf(object, value)) return true;
    if (!validator) return false;
    const args = { targetName, property, object, value, constraints } as ValidationArguments;
    try {
      const isCollection = each && (Array.isArray(value) || value instanceof Set || value instanceof Map);
      if (!isCollection) return isTrue(validator.validate(value, args));
      const members = Array.isArray(value) ? (value as unknown[]) : [...value.values()];
      return members.every((member) => isTrue(validator.validate(member, args)) || this.search);
    } catch {
      if (this.search) this.search.culprit ??= property;
      return false;
    }
  }

  private learn(type: Class): KnownClass {
    const rules = classRulesOf(type, this.options);
    const generate = (): KnownClass['generated'] =>
      generateWalk(rules, {
        admitsKeys: this.options.whitelist ? (object) => this.admitsKeys(object, rules) : undefined,
        passes: (object, property) => this.passes(object, property, rules.name),
        passesNested: (value) => this.passesNested(value),
      });
    const known = { ...rules, generated: this.compiles && rules.keys.size > 0 ? generate() : undefined };
    this.classes.set(type, known);
    return known;
  }
}
