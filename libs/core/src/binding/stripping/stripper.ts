import { getOrCreate, once } from '../../shared/collections.js';
import { isDate, isMap, isObject, isPlainObject, isSet, isThenable, valueTypes } from '../../shared/value-types.js';
import { type CopyMaker, copyMakerFor, type Fields, forward } from './copies.js';
import { type Copies, generateCopier, interpretCopier, type Strip, type StripAt } from './known-copier.js';
import { type CollectionOutline, isKnown, type ObjectOutline, type Outline, scalarOutline } from './outline.js';

/**
 * Who reads the copy. `json` takes own enumerable properties, or what `toJSON` gives. `schema` asks for each field by
 * name, as GraphQL and gRPC do. `program` is the caller of a Standard Schema, which may also call methods.
 */
export type CopyReader = 'json' | 'schema' | 'program';

/** Where a copy came from. */
export interface CopyOrigin {
  readonly source: Fields;
  /** Gives what may go out of a value at that key, which for an unknown key is undefined. */
  readonly stripAt: (key: string, read: () => unknown) => unknown;
}

export interface StripperOptions {
  readonly reader: CopyReader;
  readonly isCompiled: boolean;
  readonly onCopy?: (copy: object, origin: CopyOrigin) => void;
  /** Gets each object that goes out whole because nothing declares its properties. */
  readonly onUndeclared?: (value: object, location: string) => void;
}

/**
 * Makes copies that have the known properties alone. A copy shows each reader no more than its source would: what is
 * not enumerable stays so, and `toJSON` gives the source's own, stripped.
 */
export class Stripper {
  private readonly strips = new Map<Outline, Strip>();

  constructor(private readonly options: StripperOptions) {}

  stripOf(outline: Outline): Strip {
    return getOrCreate(this.strips, outline, () => {
      if (outline.kind === 'object') return this.object(outline);
      if (outline.kind === 'collection') return this.collection(outline);
      const strip: Strip = (value, copies) => {
        if (!isObject(value)) return value;
        if (outline.kind === 'undeclared') {
          this.options.onUndeclared?.(value, outline.location);
          return value;
        }
        if (isPromise(value)) return value.then((resolved) => strip(resolved));
        const chosen = outline.choose(value);
        return chosen ? this.stripOf(chosen)(value, copies) : value;
      };
      return strip;
    });
  }

  private object(outline: ObjectOutline): Strip {
    const { reader, isCompiled, onCopy, onUndeclared } = this.options;
    const { properties, others } = outline;
    const stripAt: StripAt = (key, owner) => {
      const property = properties.get(key) ?? others;
      const inner = property?.outlineFor ? property.outlineFor(owner) : property?.outline;
      return inner && this.stripOf(inner);
    };
    const isFixed = !others && [...properties.values()].every(({ outlineFor }) => !outlineFor);
    // Made on first use, since the outlines beneath may lead back here.
    const copier = once(() => (isCompiled && isFixed ? generateCopier : interpretCopier)(outline, stripAt));
    const asList = once(() =>
      this.collection({ kind: 'collection', holder: 'list', member: outline, holdsObjectsOnly: false, positions: [] }),
    );

    const stripped = (source: Fields, key: string, value: unknown): unknown => {
      const inner = stripAt(key, source);
      return inner ? inner(value) : value;
    };
    const originOf = (source: Fields): CopyOrigin => ({
      source,
      stripAt: (key, read) => (isKnown(outline, key) ? stripped(source, key, read()) : undefined),
    });

    const stripJson = (source: Fields, key: unknown): unknown => {
      const json = (source.toJSON as (key: unknown) => unknown)(key);
      if (!isObject(json) || Array.isArray(json)) return strip(json);
      const copy: Fields = {};
      copier()(json as Fields, copy, undefined, source);
      if (Object.hasOwn(copy, 'toJSON')) delete copy.toJSON;
      onCopy?.(copy, originOf(source));
      return copy;
    };

    const makers = new WeakMap<object, CopyMaker>();
    let lastPrototype: object | null | undefined;
    let maker: CopyMaker | undefined;
    const strip: Strip = (value, copies) => {
      if (!isObject(value)) return value;
      const prototype = Object.getPrototypeOf(value) as object | null;
      if (prototype !== lastPrototype) {
        if (isDate(value) || ArrayBuffer.isView(value)) return value;
        // The value is not of its declared type, and no check has refused it.
        if (Array.isArray(value) || isSet(value)) return asList()(value, copies);
        if (isMap(value)) return {};
        if (isPromise(value)) return value.then((resolved) => strip(resolved));
        maker = getOrCreate(makers, prototype ?? Object.prototype, () =>
          copyMakerFor(outline, prototype, reader === 'program'),
        );
        lastPrototype = prototype;
      }
      const source = value as Fields;
      const { create, inherited } = maker as CopyMaker;
      const hasToJson = typeof source.toJSON === 'function';
      // An object with none of the known keys is read through `toJSON`. It keeps its data elsewhere, as a Mongoose
      // document or an ObjectId does.
      if (hasToJson && reader !== 'schema' && !others && !Object.keys(source).some((key) => properties.has(key))) {
        return stripJson(source, '');
      }

      // `Record<string, unknown>` and `object` take any key, so they declare nothing.
      if (others?.outline?.kind === 'undeclared' && (outline.takesKey?.('') ?? true))
        onUndeclared?.(source, others.outline.location);
      const copy = create();
      if (outline.startsCycle) {
        const made = getOrCreate((copies ??= new Map() as Copies), outline, () => new Map());
        if (getOrCreate(made, source, () => copy) !== copy) return made.get(source);
      }
      copier()(source, copy, copies, source);
      if (inherited.length > 0 || hasToJson || reader === 'schema') addHidden(source, copy, inherited, hasToJson);
      onCopy?.(copy, originOf(source));
      return copy;
    };

    const addHidden = (source: Fields, copy: Fields, inherited: readonly string[], hasToJson: boolean): void => {
      // GraphQL tells the members of a union apart by `__typename`.
      const byName = reader === 'schema' ? [...properties.keys(), '__typename'].filter((key) => key in source) : [];
      for (const key of [...inherited, ...byName]) {
        if (!Object.hasOwn(copy, key)) forward(copy, source, key, (value) => stripped(source, key, value));
      }
      if (hasToJson) {
        const value = (key: unknown): unknown => stripJson(source, key);
        Object.defineProperty(copy, 'toJSON', { value, enumerable: false, writable: true, configurable: true });
      }
    };
    return strip;
  }

  private collection({ holder, member, holdsObjectsOnly, positions }: CollectionOutline): Strip {
    const whole: Strip = (value) => value;
    const stripMember = member ? this.stripOf(member) : whole;
    const stripsAt = positions.map((outline) => (outline ? this.stripOf(outline) : whole));
    const others = { inputKey: '', outline: member };
    const asRecord = once(() => this.object({ ...scalarOutline, others }));
    const strip: Strip = (value, copies) => {
      if (!isObject(value)) return value;
      const { toJSON } = value as Fields;
      const hasToJson = this.options.reader !== 'schema' && typeof toJSON === 'function';
      if (Array.isArray(value)) {
        const json: unknown = hasToJson ? toJSON.call(value) : value;
        if (!Array.isArray(json)) return stripMember(json, copies);
        const members = new Array<unknown>(json.length);
        for (let index = 0; index < members.length; index++) {
          members[index] = (index < stripsAt.length ? (stripsAt[index] as Strip) : stripMember)(json[index], copies);
        }
        return members;
      }
      if (isPromise(value)) return value.then((resolved) => strip(resolved));
      const isIterable = Symbol.iterator in value;
      if (hasToJson && isIterable) return strip(toJSON.call(value), copies);
      if (isSet(value)) return new Set([...value].map((inner) => stripMember(inner, copies)));
      if (isMap(value)) return new Map([...value].map(([key, inner]) => [key, stripMember(inner, copies)]));
      if (isIterable && this.options.reader === 'schema') return strip([...(value as Iterable<unknown>)], copies);
      // Where no check has refused it, one object may stand in the place of the collection.
      const isOne =
        holder === 'list' ||
        (holdsObjectsOnly && !Object.values((hasToJson ? toJSON.call(value) : value) ?? {}).every(hasNoScalar));
      return (isOne ? stripMember : asRecord())(value, copies);
    };
    return strip;
  }
}

/** Whether a value is absent, an object with keys, or a list of those. */
function hasNoScalar(value: unknown): boolean {
  if (Array.isArray(value) || isSet(value)) return [...value].every(hasNoScalar);
  return value === null || value === undefined || valueTypes.object.test(value);
}

/** A lazy relation, or what a GraphQL field resolves to. A plain object with a `then` is data to `JSON.stringify`. */
function isPromise(value: object): value is PromiseLike<unknown> {
  return isThenable(value) && !isPlainObject(value);
}
