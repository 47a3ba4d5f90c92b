import { type Class, prototypeChain } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';
import { findDeclarations } from './declarations.js';
import { asTscEmits } from './emitted-type.js';

/** One class that gives members to another, as an ancestor or through `Mixin`, `PartialOf`, `PickOf` or `OmitOf`. */
export interface Level {
  readonly prototype: object;
  readonly keeps: (key: string) => boolean;
  readonly partial: boolean;
  /** It is the class itself or the source of a derivation, not just an ancestor of one. */
  readonly isLeaf: boolean;
  /** The class only `implements` it, and so takes the constraints of its methods and nothing else. */
  readonly isContract?: boolean;
}

const knownLevels = new WeakMap<Class, readonly Level[]>();
const keepsAll = (): boolean => true;

/** The levels of `type`, from the most remote to its own. A class reached on two ways is listed twice. */
export function levelsOf(type: Class): readonly Level[] {
  return knownLevels.get(type) ?? getOrCreate(knownLevels, type, () => findLevels(type));
}

function findLevels(type: Class): Level[] {
  const levels: Level[] = [];
  for (const prototype of prototypeChain(type)) {
    for (const { source, keeps, partial = false } of findDeclarations(prototype)?.derivations ?? []) {
      for (const level of levelsOf(source)) {
        levels.push({
          ...level,
          keeps: keeps ? (key: string) => keeps(key) && level.keeps(key) : level.keeps,
          partial: partial || level.partial,
        });
      }
    }
    levels.push({ prototype, keeps: keepsAll, partial: false, isLeaf: prototype === type.prototype });
  }
  return levels;
}

/** Whether `type` is `ancestor` or has all its rules, by `extends` or by `Mixin`. */
export function inherits(type: Class, ancestor: Class): boolean {
  return levelsOf(type).some(
    ({ prototype, keeps, partial }) => prototype === ancestor.prototype && keeps === keepsAll && !partial,
  );
}

/** The nearest `design:*` metadata of a member, as tsc emits it. */
export function emittedMetadata(levels: readonly Level[], metadataKey: string, member: string): unknown {
  const emitted = recordedMetadata(levels, metadataKey, member);
  return metadataKey === 'design:paramtypes' && Array.isArray(emitted) ? emitted.map(asTscEmits) : asTscEmits(emitted);
}

/** The nearest `design:*` metadata of a member, exactly as the compiler in use emitted it. */
export function recordedMetadata(levels: readonly Level[], metadataKey: string, member: string): unknown {
  let emitted: unknown;
  for (let index = levels.length - 1; index >= 0 && emitted === undefined; index--) {
    const { prototype } = levels[index] as Level;
    emitted = Reflect.getOwnMetadata(metadataKey, prototype, member);
    if (emitted === undefined && Reflect.hasOwnMetadata(metadataKey, prototype, member)) break;
  }
  return emitted;
}
