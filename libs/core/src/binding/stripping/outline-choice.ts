import { classOf } from '../../shared/class.js';
import { getOrCreate, unique } from '../../shared/collections.js';
import { identityOf } from '../../shared/identity.js';
import { isSet } from '../../shared/value-types.js';
import {
  type ChoiceOutline,
  type CollectionOutline,
  type KnownProperty,
  type ObjectOutline,
  type Outline,
  scalarOutline,
} from './outline.js';

/** Joins the outlines of one place, as a union or several `@Valid` give them. */
export class OutlineChoices {
  private readonly joined = new Map<string, Outline>();
  private readonly parts = new Map<Outline, readonly Outline[]>();

  /** An instance's class picks its outline in a result. In input the checks pick it, and may pass another class. */
  constructor(private readonly isResult: boolean) {}

  /** A value keeps the properties of those outlines that it fits. One that declares none widens nothing. */
  among(all: readonly (Outline | undefined)[]): Outline | undefined {
    const outlines = unique(all).filter(
      (outline) => outline && outline !== scalarOutline && !isUndeclared(outline),
    ) as Outline[];
    if (outlines.length === 0) return all.find(isUndeclared) ?? (all.includes(undefined) ? undefined : all[0]);
    if (outlines.length === 1) return outlines[0];
    return getOrCreate(this.joined, `choice ${outlines.map(identityOf).join()}`, () => ({
      kind: 'choice',
      choose: (value) => this.choose(outlines, value),
    }));
  }

  private choose(outlines: readonly Outline[], value: object): Outline | undefined {
    const chosen = outlines.map((outline) => chosenOutline(outline, value));
    const objects = chosen.filter((outline) => outline?.kind === 'object');
    const collections = chosen.filter((outline) => outline?.kind === 'collection');
    const isList = Array.isArray(value) || isSet(value);
    const holders = collections.filter(({ holder }) => holder !== (isList ? 'record' : 'list'));
    if (isList && holders.length > 0) return this.collection(holders);

    const own = objects.filter(({ type }) => this.isResult && type !== undefined && type === classOf(value));
    const fitting = objects.filter(({ required }) => required.every((key) => Reflect.get(value, key) !== undefined));
    if (own.length + fitting.length > 0) return this.object(own.length > 0 ? own : fitting);
    if (holders.length > 0) return this.collection(holders);
    return objects.length > 0 ? this.object(objects) : (this.collection(collections) ?? chosen.find(isUndeclared));
  }

  /**
   * Joins outlines. An earlier join is first replaced by its parts, since joins of joins would grow with each level of
   * a recursive value.
   */
  private join<Part extends Outline>(
    given: readonly Part[],
    create: (outlines: readonly Part[]) => Outline,
  ): Outline | undefined {
    if (given.length < 2) return given[0];
    const outlines = unique(given.flatMap((outline) => (this.parts.get(outline) as Part[] | undefined) ?? [outline]));
    return getOrCreate(this.joined, outlines.map(identityOf).join(), () => {
      const joined = create(outlines);
      this.parts.set(joined, outlines);
      return joined;
    });
  }

  private collection(given: readonly CollectionOutline[]): Outline | undefined {
    return this.join(given, (outlines) => {
      const at = (index: number): Outline | undefined =>
        this.among(outlines.map(({ positions, member }) => (index < positions.length ? positions[index] : member)));
      const length = Math.max(...outlines.map(({ positions }) => positions.length));
      return {
        kind: 'collection',
        holder: outlines.every(({ holder }) => holder === 'list') ? 'list' : 'either',
        member: at(Infinity),
        holdsObjectsOnly: outlines.every(({ holdsObjectsOnly }) => holdsObjectsOnly),
        positions: Array.from({ length }, (_, index) => at(index)),
      };
    });
  }

  private object(given: readonly ObjectOutline[]): Outline | undefined {
    return this.join(given, (outlines) => {
      const keys = unique(outlines.flatMap(({ properties }) => [...properties.keys()]));
      const named = (key: string): KnownProperty[] => outlines.flatMap(({ properties }) => properties.get(key) ?? []);
      const others = outlines.flatMap((outline) => outline.others ?? []);
      return {
        kind: 'object',
        type: undefined,
        properties: new Map(keys.map((key) => [key, this.property(named(key))])),
        required: [],
        others: others.length === outlines.length ? this.property(others) : undefined,
        takesKey: (key) => outlines.some(({ takesKey }) => takesKey?.(key) ?? true),
        startsCycle: true,
      };
    });
  }

  private property(all: readonly KnownProperty[]): KnownProperty {
    const outlineFor = (owner: object): Outline | undefined =>
      this.among(all.map((property) => (property.outlineFor ? property.outlineFor(owner) : property.outline)));
    return {
      inputKey: (all[0] as KnownProperty).inputKey,
      outline: this.among(all.map(({ outline }) => outline)),
      outlineFor: all.some((property) => property.outlineFor) ? outlineFor : undefined,
    };
  }
}

function isUndeclared(outline: Outline | undefined): boolean {
  return outline?.kind === 'undeclared';
}

/** The outline of a value, once every choice is made. */
export function chosenOutline(
  outline: Outline | undefined,
  value: object,
): Exclude<Outline, ChoiceOutline> | undefined {
  return outline?.kind === 'choice' ? chosenOutline(outline.choose(value), value) : outline;
}
