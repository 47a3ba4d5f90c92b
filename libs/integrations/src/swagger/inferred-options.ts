import type { Class } from '../../../core/src/internal.js';
import { apiPluginOptionsOf, type ApiPropertyOptions } from '../../../nest/src/internal.js';

/** Whether the type only repeats TypeScript's. The plugin says Object for a union. */
export function isTypeInferred(owner: Class, key: string, { type, isArray }: ApiPropertyOptions): boolean {
  const isLazy = typeof type === 'function' && type.name === 'type';
  const given = isLazy ? (type as () => unknown)() : type;
  const isEmitted = given === Reflect.getMetadata('design:type', owner.prototype as object, key);
  return !isArray && (isEmitted || (given === Object && apiPluginOptionsOf(owner, key) !== undefined));
}

/** The decorator requires a property by default, and the plugin each one that has no question mark. */
export function isPresenceInferred(owner: Class, key: string, { required }: ApiPropertyOptions): boolean {
  return typeof required !== 'boolean' || (required && apiPluginOptionsOf(owner, key)?.required === true);
}
