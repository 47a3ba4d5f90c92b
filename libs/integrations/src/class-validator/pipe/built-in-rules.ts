import * as classValidator from 'class-validator';
import { type Class, getOrCreate, isClass, once } from '../../../../core/src/internal.js';
import { isSkipped } from '../adapter-options.js';
import { type Condition, type Decoration, implementationsOf, kinds } from '../validator-metadata.js';

type Fields = Record<string, unknown>;

interface Check {
  readonly decoration: Decoration;
  /** Undefined for a validator that the user wrote. */
  readonly validator: classValidator.ValidatorConstraintInterface | undefined;
}

interface PropertyRules {
  readonly key: string;
  readonly conditions: readonly Condition[];
  /** `@IsDefined`, which no option skips. */
  readonly presence: readonly Check[];
  readonly checks: readonly Check[];
  readonly isNested: boolean;
}

interface ClassRules {
  readonly name: string;
  readonly properties: readonly PropertyRules[];
  readonly keys: ReadonlySet<string>;
}

/** Each decorator's name is exported as a constant. */
const builtInNames = once(() => new Set<unknown>(Object.values(classValidator)));

/**
 * Runs class-validator's own validators as its `validate` would, but builds no errors and looks the rules of a class up
 * once. It never runs a user's validator, which a refused request would then meet twice.
 */
export class BuiltInRules {
  private readonly classes = new WeakMap<Class, ClassRules>();
  /** Set while `crashIn` is looking, when a failure does not end the walk. */
  private search: { culprit?: string } | undefined;

  constructor(private readonly options: classValidator.ValidatorOptions) {}

  /** True only if `validate` would find nothing, and then `whitelist` has been applied. False is no verdict. */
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
    if (!isClass(type) || ArrayBuffer.isView(object)) return !!this.search;
    const rules = this.classes.get(type) ?? getOrCreate(this.classes, type, () => this.rulesOf(type));
    if (!this.search && !this.admitsKeys(object, rules)) return false;
    for (const property of rules.properties)
      if (!this.passes(object, property, rules.name) && !this.search) return false;
    return true;
  }

  private admitsKeys(object: Fields, { keys }: ClassRules): boolean {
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
    // As in class-validator, each condition is asked even if another has said no.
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
    if (Array.isArray(value)) return value.every((member) => this.passesNested(member) || this.search);
    if (value instanceof Set || value instanceof Map) return this.passesNested([...value.values()]);
    return value instanceof Object && this.walk(value as Fields);
  }

  private holds({ decoration, validator }: Check, object: Fields, value: unknown, targetName: string): boolean {
    const { propertyName: property, constraints, each, validateIf } = decoration;
    if (validateIf && !validateIf(object, value)) return true;
    if (!validator) return false;
    const args = { targetName, property, object, value, constraints } as classValidator.ValidationArguments;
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

  private rulesOf(type: Class): ClassRules {
    const { always = false, strictGroups = false, groups } = this.options;
    const decorations = classValidator
      .getMetadataStorage()
      .getTargetValidationMetadatas(type, '', always, strictGroups, groups) as unknown as Decoration[];
    const keys = new Set(decorations.map(({ propertyName }) => propertyName));
    const properties = [...keys].map((key): PropertyRules => {
      const ofKind = (kind: string): Decoration[] =>
        decorations.filter((decoration) => decoration.propertyName === key && decoration.type === kind);
      const awaited = ofKind(kinds.promise).map((decoration) => ({ decoration, validator: undefined }));
      return {
        key,
        conditions: ofKind(kinds.condition).map(({ constraints }) => constraints?.[0] as Condition),
        presence: [...awaited, ...ofKind(kinds.defined).flatMap(checksOf)],
        checks: ofKind(kinds.custom).flatMap(checksOf),
        isNested: ofKind(kinds.nested).length > 0,
      };
    });
    return { name: type.name, properties, keys };
  }
}

function checksOf(decoration: Decoration): Check[] {
  return implementationsOf(decoration).map(({ name, target, async: isAsync }) => {
    const isBuiltIn = !isAsync && target.name === 'CustomConstraint' && builtInNames().has(name);
    return { decoration, validator: isBuiltIn ? (Reflect.construct(target, []) as Check['validator']) : undefined };
  });
}

/** A promise comes from a user's validator with a built-in's name. class-validator will ask it again, and wait. */
function isTrue(verdict: unknown): boolean {
  if (verdict instanceof Promise) verdict.catch(() => undefined);
  return verdict === true;
}
