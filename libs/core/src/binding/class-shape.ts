import { type Class, memberDescriptor, prototypeChain } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';
import { type Instance, sampleOf } from '../shared/sample.js';
import { isDate, isObject, isPlainObject } from '../shared/value-types.js';

/** What input may do to the instances of a class, learnt from one sample. */
export interface ClassShape {
  readonly create: () => Instance;
  /** The fields of a new instance that hold data. */
  readonly fields: readonly string[];
  /** The keys for which a new instance has a value. */
  readonly presets: readonly string[];
  /** See `ObjectPlan`. */
  readonly dataPrototype: object | undefined;
  /** Whether a new instance has the key itself. */
  isOwn(key: string): boolean;
  /** Methods, getters and all that every object inherits are `closed` to input. */
  accessTo(key: string): 'data' | 'setter' | 'closed';
}

const shapes = new WeakMap<Class, ClassShape>();

/** Without a class, the shape is that of a plain object. */
export function shapeOf(type: Class = Object): ClassShape {
  return getOrCreate(shapes, type, () => {
    const [create, sample] = sampleOf(type);
    const accessTo: ClassShape['accessTo'] = (key) => {
      if (key in Object.prototype || key === '__proto__') return 'closed';
      if (!(key in sample)) return 'data';
      const member = Object.getOwnPropertyDescriptor(sample, key) ?? memberDescriptor(type, key);
      if (member?.set) return 'setter';
      return member?.writable && typeof member.value !== 'function' ? 'data' : 'closed';
    };
    const fields = Object.keys(sample).filter((key) => accessTo(key) === 'data');
    const isCopyable =
      fields.length > 0 && fields.length === Reflect.ownKeys(sample).length && holdsOnlyData(type, sample);
    const presets = Object.keys(sample).filter((key) => sample[key] !== undefined);
    const isOwn = (key: string): boolean => Object.hasOwn(sample, key);
    return {
      create,
      isOwn,
      fields,
      presets,
      accessTo,
      dataPrototype: isCopyable ? (type.prototype as object) : undefined,
    };
  });
}

/**
 * Whether an object with the same prototype and fields is as good as a constructed instance. It is if no member could
 * read a private field, and no default value refers to its owner.
 */
function holdsOnlyData(type: Class, sample: Instance): boolean {
  const takesArgument = ({ value }: PropertyDescriptor): boolean => typeof value === 'function' && value.length > 0;
  const hasBehaviour = (prototype: object): boolean =>
    Reflect.ownKeys(prototype).length > 1 ||
    Object.values(Object.getOwnPropertyDescriptors(prototype.constructor)).some(takesArgument);
  return (
    Object.getPrototypeOf(sample) === type.prototype &&
    !prototypeChain(type).some(hasBehaviour) &&
    Object.values(sample).every((value) => isData(value, 4))
  );
}

function isData(value: unknown, depth: number): boolean {
  if (!isObject(value) || isDate(value)) return typeof value !== 'function';
  const isContainer = Array.isArray(value) || isPlainObject(value);
  return isContainer && depth > 0 && Object.values(value).every((inner) => isData(inner, depth - 1));
}
