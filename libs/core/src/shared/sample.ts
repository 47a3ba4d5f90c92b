import type { Class } from './class.js';

export type Instance = Record<string, unknown>;

/**
 * How to create instances of a class, and one sample. The constructor is called without arguments. If it throws or
 * seals its instance, instances are created from the prototype alone.
 */
export function sampleOf(type: Class): [create: () => Instance, sample: Instance] {
  const construct = (): Instance => new (type as new () => Instance)();
  const allocate = (): Instance => Object.create(type.prototype as object) as Instance;
  try {
    const sample = construct();
    return Object.isExtensible(sample) ? [construct, sample] : [allocate, allocate()];
  } catch {
    return [allocate, allocate()];
  }
}
