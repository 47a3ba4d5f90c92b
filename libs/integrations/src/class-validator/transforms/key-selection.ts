import type { Class } from '../../../../core/src/internal.js';
import { transformerStorage } from '../transformer-metadata.js';
import type { TransformExecutor } from './executor.js';

/** Which keys of one class's input are read, and into which properties, under `@Expose`, `@Exclude` and the options. */
export interface KeySelection {
  /** Every key is read as it is, and no other. */
  readonly isNeutral: boolean;
  keysOf(input: object): string[];
  propertyOf(key: string): string;
}

/** Asks class-transformer once for each key that a decorator names, since it takes quadratic time on a whole input. */
export function keySelectionOf(type: Class | undefined, executor: TransformExecutor): KeySelection {
  const { ignoreDecorators, excludePrefixes = [] } = executor.options;
  const exposures = type ? transformerStorage.getExposedMetadatas(type) : [];
  const exclusions = type ? transformerStorage.getExcludedMetadatas(type) : [];
  const admits = (key: string): boolean => executor.getKeys(type, { [key]: true }, false).includes(key);

  const exposed = executor.getKeys(type, {}, false);
  const dropped = new Set(
    [...exposures, ...exclusions].map(({ propertyName }) => propertyName).filter((key) => !admits(key)),
  );
  const admitsUnnamed = admits('\0');
  const renames = new Map(
    (ignoreDecorators ? [] : exposures.toReversed()).map(({ options, propertyName }) => [options?.name, propertyName]),
  );
  renames.delete(undefined);

  const isNeutral = admitsUnnamed && exposed.length + dropped.size + renames.size + excludePrefixes.length === 0;
  const isRead = (key: string): boolean => !dropped.has(key) && !excludePrefixes.some((start) => key.startsWith(start));
  const select = (input: object): string[] =>
    admitsUnnamed ? [...new Set([...Object.keys(input).filter(isRead), ...exposed])] : exposed;
  return { isNeutral, keysOf: isNeutral ? Object.keys : select, propertyOf: (key) => renames.get(key) ?? key };
}
