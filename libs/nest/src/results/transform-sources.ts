// ClassSerializerInterceptor runs after stripping, so a `@Transform` would meet the copy. One that hides a value by
// another property, as `({ value, obj }) => (obj.isPrivate ? undefined : value)` does, would then let the value out.
// So a transform is given the method's own object, and what it returns is stripped.
import { type CopyOrigin, getOrCreate, isObject, once } from '../../../core/src/internal.js';
import { transformerStore } from '../reflection/transformer-store.js';

interface TransformCall {
  readonly key: string;
  readonly value: unknown;
  readonly obj: unknown;
}

type Transform = (call: TransformCall) => unknown;

/** `new` on a subclass adds its private fields to the object that is passed. */
class Existing {
  constructor(target: object) {
    return target;
  }
}

/** Keeps a copy's origin where no serializer finds it. */
class Copy extends Existing {
  readonly #origin: CopyOrigin;
  /** What the last transform of each key gave, stripped and whole, for the next one in its chain. */
  #latest: Map<string, readonly [stripped: unknown, whole: unknown]> | undefined;

  constructor(copy: object, origin: CopyOrigin) {
    super(copy);
    this.#origin = origin;
  }

  static transform(transform: Transform, call: TransformCall): unknown {
    const { obj: copy, key, value } = call;
    if (!isObject(copy) || !(#origin in copy)) return transform(call);
    const { source, stripAt } = copy.#origin;
    const latest = (copy.#latest ??= new Map());
    let whole: unknown;
    const stripped = stripAt(key, () => {
      const before = latest.get(key);
      const isFirst = value === Reflect.get(copy, key);
      const given = isFirst ? source[key] : before && value === before[0] ? before[1] : value;
      return (whole = transform({ ...call, obj: source, value: given }));
    });
    latest.set(key, [stripped, whole]);
    return stripped;
  }
}

const interceptTransforms = once((): void => {
  const store = transformerStore();
  const find = store.findTransformMetadatas?.bind(store);
  if (!find) return;
  const wrapped = new WeakMap<object, ReturnType<typeof find>[number]>();
  store.findTransformMetadatas = (...args) =>
    find(...args).map((step) =>
      getOrCreate(wrapped, step, () => {
        const { transformFn } = step as unknown as { transformFn: Transform };
        return { ...step, transformFn: (call: TransformCall) => Copy.transform(transformFn, call) };
      }),
    );
});

/** What a stripper is to do with each copy. Undefined in an application that has no `@Transform`. */
export function originKeeper(): ((copy: object, origin: CopyOrigin) => void) | undefined {
  if (!transformerStore()._transformMetadatas?.size) return undefined;
  interceptTransforms();
  return (copy, origin) => void new Copy(copy, origin);
}
