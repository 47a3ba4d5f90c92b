/** A class, abstract or not, whose instances are `T`. */
export type Class<T = object> = abstract new (...args: never[]) => T;

export type AnyFunction = (...args: never[]) => unknown;

export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && typeof value.prototype === 'object' && value.prototype !== null;
}

/** The prototypes of `type` from its topmost ancestor down to its own, without `Object.prototype`. */
export function prototypeChain(type: Class): object[] {
  let chain: object[] = [];
  for (let link = type.prototype as object; !isRootPrototype(link); link = Object.getPrototypeOf(link) as object) {
    chain = chain.length === 0 ? [link] : [link, ...chain];
  }
  return chain;
}

/** The classes of `prototypeChain`, in the same order. */
export function classChain(type: Class): Class[] {
  return prototypeChain(type).map(({ constructor }) => constructor as Class);
}

/** Also true for the `Object.prototype` of another realm. */
export function isRootPrototype(prototype: object | null): boolean {
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The class that made `value`, or undefined for a plain object. An own `constructor` key is ignored. */
export function classOf(value: object): Class | undefined {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (isRootPrototype(prototype)) return undefined;
  const type: unknown = prototype?.constructor;
  return isClass(type) && !isRootPrototype(type.prototype as object) ? type : undefined;
}

/**
 * Whether the class and its ancestors use `class` syntax and have no constructor parameters. That tells a DTO from a
 * class such as Buffer or ObjectId, whose instances cannot be made by assigning fields.
 */
export function looksLikeDto(type: Class): boolean {
  return prototypeChain(type).every(
    ({ constructor }) => constructor.length === 0 && /^class\b/.test(Function.prototype.toString.call(constructor)),
  );
}

export function nameOf(type: Class): string {
  return type.name || '(anonymous class)';
}

/** The nearest descriptor of `key` on the prototypes of `type`. */
export function memberDescriptor(type: Class, key: string): PropertyDescriptor | undefined {
  const owner = prototypeChain(type).findLast((prototype) => Object.hasOwn(prototype, key));
  return owner && Object.getOwnPropertyDescriptor(owner, key);
}

/**
 * Like `instanceof`, but a class of the same name counts too. A test runner's sandbox, or a second copy of a package,
 * has classes of its own.
 */
export function passesForInstance(value: unknown, type: Class): boolean {
  if (value instanceof type) return true;
  const own = typeof value === 'object' && value !== null ? classOf(value) : undefined;
  return own !== undefined && prototypeChain(own).some((link) => link.constructor.name === type.name);
}
