import type { ClassTransformOptions } from 'class-transformer';
import {
  BoundedCache,
  type Class,
  getOrCreate,
  isClass,
  isObject,
  isPlainObject,
  prototypeChain,
  type TypeDecoration,
} from '../../../../core/src/internal.js';
import { transformerStorage } from '../transformer-metadata.js';
import { createExecutor, type TransformExecutor, PLAIN_TO_CLASS } from './executor.js';
import { type Filler, generateFiller, type Unchanged } from './generated-filler.js';
import { decorationsOn } from '../validator-metadata.js';
import { type KeySelection, keySelectionOf } from './key-selection.js';

type Fields = Record<string, unknown>;

/** What class-transformer does with one key of the input. */
export interface Field {
  readonly property: string;
  /** The property cannot be set, as when it is a method or a getter of the class. */
  readonly isClosed: boolean;
  readonly unchanged: Unchanged | undefined;
  /** Applies `@Type` and then each `@Transform`. */
  convert(value: unknown, input: Fields, target: object): unknown;
}

export interface ClassFields {
  readonly selection: KeySelection;
  fieldAt(key: string): Field;
}

export interface TransformerSettings {
  readonly compiles?: boolean;
  /** Sees what a property's conversion threw, once for each level on the way up. */
  readonly onThrow?: (error: unknown, property: string) => void;
}

/** The cache of fields is bounded, since clients choose the keys. */
const CACHED_KEYS = 512;

const scalars = new Map<unknown, (value: unknown) => unknown>([
  [String, String],
  [Number, Number],
  [Boolean, Boolean],
  [Date, (value) => new Date(value as string)],
]);

/** Which primitives reach a property unchanged, for each type that the options can imply. */
const unchangedUnder = new Map<unknown, Unchanged>([
  [undefined, 'any'],
  [Object, 'any'],
  [String, 'string'],
  [Number, 'number'],
  [Boolean, 'boolean'],
]);

/** `plainToInstance` with the decorators of each class looked up once. What is not JSON goes to class-transformer. */
export class Transformer {
  private readonly executor: TransformExecutor;
  private readonly classes = new WeakMap<object, ClassFields>();
  private readonly fillers = new WeakMap<object, Filler>();

  constructor(
    options: ClassTransformOptions | undefined,
    private readonly settings: TransformerSettings = {},
  ) {
    this.executor = createExecutor(options);
  }

  /** Whether a missing key is skipped although it has an `@Expose`. */
  get keepsDefaults(): boolean {
    return this.executor.options.exposeDefaultValues === true;
  }

  convert(value: unknown, type: unknown): unknown {
    if (value === undefined || value === null) return value;
    if (Array.isArray(value)) {
      const members: unknown[] = [];
      value.forEach((member) => members.push(this.convert(member, type)));
      return members;
    }
    const fill = this.fillers.get((type ?? this) as object);
    if (fill && isPlainObject(value)) return fill(value);
    const toScalar = type === undefined ? undefined : scalars.get(type);
    const isBinary = type !== undefined && type === globalThis.Buffer;
    if (typeof value !== 'object' && !isBinary) return toScalar ? toScalar(value) : value;
    const isOrdinary = !toScalar && !isBinary && (type === undefined || isClass(type)) && isPlainObject(value);
    return isOrdinary
      ? getOrCreate(this.fillers, type ?? this, () => this.fillerOf(type))(value)
      : this.executor.transform(undefined, value, type, undefined, false);
  }

  fieldsOf(type: Class | undefined): ClassFields {
    return this.classes.get(type ?? this) ?? this.learn(type);
  }

  private fillerOf(type: Class | undefined): Filler {
    if (type && Object.create(type.prototype as object) instanceof Map) {
      return (input) => this.executor.transform(undefined, input, type, undefined, false) as object;
    }
    const { selection, fieldAt } = this.fieldsOf(type);
    const copy = (key: string, input: Fields, target: Fields): void =>
      this.copy(fieldAt(key), input[key], input, target);
    if (type && selection.isNeutral && this.settings.compiles) {
      const fields = prototypeChain(type)
        .flatMap(decorationsOn)
        .map(({ propertyName }) => fieldAt(propertyName));
      const usual = fields.flatMap(({ property, unchanged }) => (unchanged ? [[property, unchanged] as const] : []));
      return generateFiller(type, new Map(usual), copy);
    }
    return (input) => {
      const target = type ? new (type as new () => Fields)() : {};
      for (const key of selection.keysOf(input)) copy(key, input, target);
      return target;
    };
  }

  private copy({ property, isClosed, convert }: Field, given: unknown, input: Fields, target: Fields): void {
    if (isClosed || typeof target[property] === 'function') return;
    const { exposeDefaultValues, exposeUnsetFields } = this.executor.options;
    try {
      const value = given === undefined && exposeDefaultValues ? target[property] : convert(given, input, target);
      if (value !== undefined || exposeUnsetFields) target[property] = value;
    } catch (error) {
      this.settings.onThrow?.(error, property);
      throw error;
    }
  }

  private learn(type: Class | undefined): ClassFields {
    const selection = keySelectionOf(type, this.executor);
    const fields = new BoundedCache<string, Field>(CACHED_KEYS);
    const learnt: ClassFields = {
      selection,
      fieldAt: (key) => fields.get(key) ?? getOrCreate(fields, key, () => this.field(type, key, selection)),
    };
    this.classes.set(type ?? this, learnt);
    return learnt;
  }

  private field(type: Class | undefined, key: string, selection: KeySelection): Field {
    const property = selection.propertyOf(key);
    const member = Object.getOwnPropertyDescriptor((type ?? Object).prototype, property);
    const isClosed = key === '__proto__' || key === 'constructor' || (member !== undefined && !member.set);
    const typed = type && transformerStorage.findTypeMetadata(type, property);
    const implied = type && !typed ? this.impliedType(type, property) : undefined;
    const toType: Field['convert'] = typed
      ? (value, input, target) => this.convertTyped(typed, value, { newObject: target, object: input, property })
      : (value) => this.convert(value, implied);
    const hasTransform = !!type && transformerStorage.findTransformMetadatas(type, property, PLAIN_TO_CLASS).length > 0;
    const transform: Field['convert'] = (value, input, target) =>
      this.executor.applyCustomTransformations(toType(value, input, target), type, property, input, PLAIN_TO_CLASS);
    // A property with a setter goes through `copy`, which reports what the setter throws.
    const unchanged = isClosed || member || typed || hasTransform ? undefined : unchangedUnder.get(implied);
    return { property, isClosed, unchanged, convert: hasTransform ? transform : toType };
  }

  /** The type that the options give a property without `@Type`. */
  private impliedType(type: Class, property: string): unknown {
    const { targetMaps, enableImplicitConversion } = this.executor.options;
    if (targetMaps)
      return targetMaps.findLast((map) => map.target === type && map.properties[property])?.properties[property];
    return enableImplicitConversion
      ? Reflect.getMetadata('design:type', type.prototype as object, property)
      : undefined;
  }

  private convertTyped(typed: TypeDecoration, value: unknown, place: object): unknown {
    const { reflectedType, typeFunction, options } = typed;
    let type = typeFunction ? typeFunction(place) : reflectedType;
    const { property: tag, subTypes } = options?.discriminator ?? {};
    const isList = Array.isArray(value);
    if (tag && subTypes && isList) return this.executor.transform(undefined, value, typed, reflectedType, false);
    if (tag && subTypes && isObject(value) && tag in value) {
      type = subTypes.find(({ name }) => name === Reflect.get(value, tag))?.value ?? type;
      if (!options?.keepDiscriminatorProperty) Reflect.deleteProperty(value, tag);
    }
    const isUsual = isList ? reflectedType === Array || reflectedType === Object : reflectedType !== Map;
    if (isUsual) return this.convert(value, type);
    return this.executor.transform(undefined, value, type, isList ? reflectedType : undefined, reflectedType === Map);
  }
}
