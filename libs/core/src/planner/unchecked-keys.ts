import type { CascadeNode, ClassModel, Element, ElementNode, LogicNode } from '../elements/element.js';
import { type CascadeSettings, followCascade, targetOfTag } from '../model/cascade.js';
import type { Catalog } from '../model/catalog.js';
import { isApplicationKey, isApplicationValue, isProvisional } from '../model/provenance.js';
import { otherKeysOf, takesKey } from '../model/structure-model.js';
import type { UnionVerdicts } from '../runtime/call.js';
import { identityOf } from '../shared/identity.js';
import { isMap, isObject, isPlainObject, isSet } from '../shared/value-types.js';

/** The alternatives of a union that a value has passed. Undefined where the union was not checked. */
type PassedAlternatives = (node: LogicNode) => ReadonlySet<Element> | undefined;

/** A rule for a value, with the settings of the cascade that led to it. */
interface Placed {
  readonly node: ElementNode;
  readonly settings: CascadeSettings;
}

/** The rules that hold together for a value under one choice of alternatives. With none, anything is accepted. */
type Description = readonly Placed[];

interface KeyVisit {
  /** The object that the checks saw: the visited one, or the one that it is a copy of. */
  readonly checked: object;
  readonly descriptions: readonly Description[];
}

/** What one description says of an object's keys, or of a collection's members. */
interface Contents {
  names(key: string): boolean;
  readonly strips: boolean;
  descriptionAt(key: unknown): Description;
}

/**
 * Binding cannot know which alternative of a union will pass, so it keeps the keys of all of them. This removes, at any
 * depth of a bound value, the keys that every alternative which did pass would have stripped. If a `copy` of the checked
 * value is given, they are removed from that.
 */
export function removeUncheckedKeys(
  catalog: Catalog,
  verdicts: UnionVerdicts,
  element: Element,
  settings: CascadeSettings,
  checked: object,
  copy = checked,
): void {
  removeBeneath(catalog, verdicts, copy, { checked, descriptions: [place(element, settings)] });
}

function removeBeneath(catalog: Catalog, verdicts: UnionVerdicts, root: object, rootVisit: KeyVisit): void {
  // A Map serves as the queue: its iterator reaches entries that are added meanwhile, and no object is added twice.
  const queue = new Map([[root, rootVisit]]);
  for (const [value, visit] of queue) {
    const { checked, descriptions } = visit;
    const contentsUnder = (passed: PassedAlternatives): Contents[] =>
      descriptions.flatMap((one) => choicesOf(catalog, one, passed)).map((one) => contentsOf(catalog, one, checked));
    const passing = contentsUnder((union) => verdicts.get(union)?.get(checked));
    const isCollection = Array.isArray(value) || isSet(value) || isMap(value);
    const isCopy = value !== checked;
    const isInstance = !isCollection && !isPlainObject(value);
    // The stripped copy of a caller's instance has a prototype of its own, and only properties that some rule names.
    const isStripped = isInstance && Object.getPrototypeOf(value) !== Object.getPrototypeOf(checked);
    // Any other instance also has fields of its own, so it loses only what an alternative that failed has named.
    const all = isInstance && !isStripped ? contentsUnder(() => undefined) : undefined;
    const [memberAt, checkedAt] = [readerOf(value), readerOf(checked)];

    for (const key of keysOf(value, isStripped)) {
      const name = key as string;
      if (!isCollection && isApplicationKey(value, name)) continue;
      const keeping = passing.filter((contents) => isCollection || !contents.strips || contents.names(name));
      if (keeping.length === 0) {
        const isClients = all?.some((contents) => contents.names(name)) ?? true;
        if (isClients && (isCopy || isProvisional(value))) Reflect.deleteProperty(value, name);
        continue;
      }
      const inner = keeping.map((contents) => contents.descriptionAt(key));
      const member = inner.every(({ length }) => length > 0) ? memberAt(key) : undefined;
      if (!isObject(member) || isApplicationValue(member) || queue.has(member)) continue;
      // The getter of an instance's copy makes a new copy for each read. This puts the one at hand in its place.
      if (isStripped) Reflect.set(value, name, member);
      const original = isCopy ? checkedAt(key) : member;
      queue.set(member, { checked: isObject(original) ? original : member, descriptions: distinct(inner) });
    }

    // The `toJSON` of an instance's copy reads the instance.
    const toJSON: unknown = isStripped && Object.getOwnPropertyDescriptor(value, 'toJSON')?.value;
    if (typeof toJSON !== 'function') continue;
    Reflect.set(value, 'toJSON', (key: unknown): unknown => {
      const json: unknown = toJSON(key);
      if (isObject(json)) removeBeneath(catalog, verdicts, json, visit);
      return json;
    });
  }
}

/** Removes repeated descriptions, which would otherwise multiply at each level of a recursive value. */
function distinct(descriptions: readonly Description[]): Description[] {
  const keyOf = ({ node, settings }: Placed): string => `${identityOf(node)} ${settings.unknownProperties}`;
  return [...new Map(descriptions.map((one) => [one.map(keyOf).join(), one])).values()];
}

function place({ nodes }: Element, settings: CascadeSettings): Description {
  return nodes.map((node) => ({ node, settings }));
}

/** The descriptions without logic that one with logic stands for. */
function choicesOf(catalog: Catalog, given: Description, passedOf: PassedAlternatives): Description[] {
  const description = given.flatMap((placed) => {
    const { node, settings } = placed;
    const alias = catalog.aliasAt(node);
    return alias ? place(alias, followCascade(catalog, node as CascadeNode, settings).settings) : placed;
  });
  const logic = description.find(({ node }) => node.kind === 'logic');
  if (logic?.node.kind !== 'logic') return [description];
  const { node, settings } = logic;
  const rest = description.filter((placed) => placed !== logic);
  if (node.mode === 'not') return choicesOf(catalog, rest, passedOf);
  const passed = passedOf(node);
  const branches = passed?.size ? [...passed] : node.branches;
  return branches.flatMap((branch) => choicesOf(catalog, [...rest, ...place(branch, settings)], passedOf));
}

function contentsOf(catalog: Catalog, description: Description, value: object): Contents {
  const entered = description.flatMap(({ node, settings }) =>
    node.kind === 'cascade' ? modelsAt(catalog, node, settings, value) : [],
  );
  const byClass = entered.filter(({ classRules }) => classRules);
  const deciding = byClass.length > 0 ? byClass : entered.slice(0, 1);
  const isClosed = ({ model, settings }: Entered): boolean =>
    settings.unknownProperties === 'strip' &&
    (model.properties.size > 0 || model.type !== undefined || model.structureName !== undefined);
  return {
    names: (key) => entered.some(({ model }) => model.properties.has(key) || takesKey(model, key)),
    strips: deciding.some(isClosed),
    descriptionAt: (key) => [
      ...entered.flatMap(({ model, settings }) => {
        const element = model.properties.get(key as string)?.element ?? otherKeysOf(model);
        return element ? place(element, settings) : [];
      }),
      ...description.flatMap(({ node, settings }) =>
        node.kind === 'container' && node.over === 'values' && (node.covers?.(key as string) ?? true)
          ? place(node.member, settings)
          : [],
      ),
    ],
  };
}

interface Entered {
  readonly model: ClassModel;
  readonly settings: CascadeSettings;
  readonly classRules: boolean;
}

function modelsAt(catalog: Catalog, node: CascadeNode, outer: CascadeSettings, value: object): Entered[] {
  const cascade = followCascade(catalog, node, outer);
  const { tagProperty, targets, settings } = cascade;
  const tagged = tagProperty === undefined ? undefined : targetOfTag(cascade, Reflect.get(value, tagProperty));
  const { classRules } = node;
  return (tagged ? [tagged] : targets).map((target) => ({ model: target.model(), settings, classRules }));
}

/** The copy of an instance has its known getters as properties that are not enumerable. */
function keysOf(value: object, isStripped: boolean): Iterable<unknown> {
  if (Array.isArray(value) || isMap(value)) return value.keys();
  if (isSet(value)) return [...value].keys();
  if (ArrayBuffer.isView(value)) return [];
  return isStripped ? Object.getOwnPropertyNames(value).filter((key) => key !== 'toJSON') : Object.keys(value);
}

function readerOf(value: object): (key: unknown) => unknown {
  if (isMap(value)) return (key) => value.get(key);
  const holder = isSet(value) ? [...value] : value;
  return (key) => Reflect.get(holder, key as string) as unknown;
}
