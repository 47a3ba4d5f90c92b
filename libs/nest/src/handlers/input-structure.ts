import {
  type Catalog,
  declaredTypeOf,
  type Element,
  getOrCreate,
  impliedTypeOf,
  once,
  otherKeysOf,
  targetsOf,
} from '../../../core/src/internal.js';

/**
 * Which parts of an input are declared as lists and objects. The text of a query or form does not show that by itself.
 */
export interface InputStructure {
  /** `isList` and `isObject` are both true if the type is erased, and may be for a union. */
  readonly isList: boolean;
  readonly isObject: boolean;
  /** One alternative is a string, as in Node's `string | string[]` for a header. */
  readonly isText: boolean;
  /** An index signature takes the keys that no property names. */
  readonly isOpen: () => boolean;
  /** `Split` or `ParseJson` says how its text is read. */
  readonly hasParser: boolean;
  /** The structure of each member of a list or a record, and of the values under an index signature. */
  readonly member: () => InputStructure;
  /** The structure of each property, by the key that the client sends. */
  readonly properties: () => ReadonlyMap<string, InputStructure>;
}

export function isStructured({ isList, isObject }: InputStructure): boolean {
  return isList || isObject;
}

const structures = new WeakMap<Element, InputStructure>();

/** The structure that any of `elements` allows. Its parts are computed on first use, since classes can be recursive. */
export function structureOf(catalog: Catalog, elements: readonly Element[]): InputStructure {
  const [only, second] = elements;
  if (only && !second) return getOrCreate(structures, only, () => describe(catalog, elements));
  return describe(catalog, elements);
}

function describe(catalog: Catalog, declared: readonly Element[]): InputStructure {
  const elements = declared.flatMap((element) => withAlternatives(catalog, element));
  const nodes = elements.flatMap((element) => element.nodes);
  const models = once(() =>
    nodes
      .filter((node) => node.kind === 'cascade')
      .flatMap((cascade) => targetsOf(cascade).map((type) => catalog.modelAt(cascade, type))),
  );
  const members = once(() => [
    ...nodes.flatMap((node) => (node.kind === 'container' && node.over === 'values' ? node.member : [])),
    ...models().flatMap((model) => otherKeysOf(model) ?? []),
  ]);
  return {
    isList: elements.some(holdsList),
    isObject: elements.some(holdsObject),
    isText: elements.some(({ declared }) => declared?.type.kind === 'string'),
    isOpen: () => members().length > 0,
    hasParser: elements.some(({ cleaners }) => cleaners?.some(({ definition }) => definition.cleaning?.parses)),
    member: once(() => structureOf(catalog, members())),
    properties: once(() => {
      const byKey = new Map<string, Element[]>();
      for (const { key, element } of models().flatMap((model) => [...model.properties.values()])) {
        getOrCreate(byKey, element.inputKey ?? key, () => []).push(element);
      }
      return new Map([...byKey].map(([key, same]) => [key, structureOf(catalog, same)]));
    }),
  };
}

function withAlternatives(catalog: Catalog, given: Element): Element[] {
  const element = given.nodes.map((node) => catalog.aliasAt(node)).find(Boolean) ?? given;
  const branches = element.nodes.flatMap((node) => (node.kind === 'logic' && node.mode !== 'not' ? node.branches : []));
  return [element, ...branches.flatMap((branch) => withAlternatives(catalog, branch))];
}

function holdsList(element: Element): boolean {
  if (element.valueClass) return false;
  return element.emitted === Set || (element.emitted !== Map && impliedTypeOf(element) === 'array');
}

function holdsObject(element: Element): boolean {
  if (element.valueClass) return false;
  if (element.emitted === Map || impliedTypeOf(element) === 'object') return true;
  const looksInside = element.nodes.some(({ kind }) => kind === 'cascade' || kind === 'container');
  return looksInside && element.emitted !== Set && declaredTypeOf(element) === undefined;
}
