/** Raise it when anything under a shared key changes its shape or meaning. Release 0.1.0 is format 1. */
export const stateFormat = 3;

/** A key that all copies of the package agree on if they have the same format, as its ESM and CommonJS builds do. */
export function sharedKey(name: string): symbol {
  return Symbol.for(`nestjs-method-validation.${stateFormat}.${name}`);
}

/** One value per process, whichever copy of the package asks first. */
export function sharedState<T>(name: string, create: () => T): T {
  const holder = globalThis as Record<symbol, unknown>;
  return (holder[sharedKey(name)] ??= create()) as T;
}

/** Makes `instanceof type` hold for the instances made by any copy of the package. */
export function brandClass(type: abstract new (...args: never[]) => object, name: string): void {
  const brand = sharedKey(`brand.${name}`);
  Object.defineProperty(type.prototype, brand, { value: true });
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      // Subclasses inherit this method, and must not match the instances of their siblings.
      if (this !== type) return Function.prototype[Symbol.hasInstance].call(this, value);
      return typeof value === 'object' && value !== null && brand in value;
    },
  });
}
