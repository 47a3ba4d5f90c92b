import { getOrCreate, type PropertyEntry, type TypeEntry, type TypeUse } from '../../../core/src/internal.js';
import type { AnalysedClass } from './analysis.js';
import { closure } from './application.js';

/** What decorators say about a property. */
interface Decorated {
  readonly isKnown: boolean;
  /** The positions of the classes that `@Valid(() => Line)` names. */
  readonly namedClasses: readonly number[];
}

/** Finds the properties that a client may set only because their type makes them known. */
export class OpenedProperties {
  private readonly inputs: object[] = [];
  private readonly decorated = new Map<AnalysedClass, Map<string, Decorated>>();

  addInput(use: TypeUse, namedClasses: readonly number[]): void {
    this.inputs.push(use, ...namedClasses.map((position) => ({ class: position })));
  }

  addProperty(owner: AnalysedClass, key: string, decorated: Decorated): void {
    getOrCreate(this.decorated, owner, () => new Map()).set(key, decorated);
  }

  /** Each as `Class.property`. */
  list(classes: readonly AnalysedClass[], types: readonly TypeEntry[]): string[] {
    const partsOf = (part: object): object[] => {
      const named = [...(this.decorated.get(part as AnalysedClass)?.values() ?? [])];
      const { type, class: position, members } = part as { type?: number; class?: number; members?: unknown[] };
      return [
        ...Object.values(part),
        types[type ?? -1],
        classes[position ?? -1],
        ...(members ?? []).map((member) => typeof member === 'number' && types[member]),
        ...named.flatMap(({ namedClasses }) => namedClasses.map((other) => classes[other])),
      ].filter((inner): inner is object => typeof inner === 'object' && inner !== null);
    };
    const sent = closure(this.inputs, (part) =>
      partsOf(part).filter((inner) => inner !== (part as AnalysedClass).methods),
    );
    return classes
      .filter((owner) => sent.has(owner))
      .flatMap((owner) =>
        (owner.properties ?? [])
          .filter(({ key }: PropertyEntry) => !this.decorated.get(owner)?.get(key)?.isKnown)
          .map(({ key }) => `${owner.name}.${key}`),
      );
  }
}
