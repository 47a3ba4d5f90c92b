import type { CascadeNode, ClassModel, Element, ElementNode, LogicNode } from '../elements/element.js';
import { type CascadeSettings, followCascade, targetOfTag } from '../model/cascade.js';
import type { Catalog } from '../model/catalog.js';
import { isApplicationKey, isApplicationValue, isProvisional } from '../model/provenance.js';
import { otherKeysOf, takesKey } from '../model/structure-model.js';
import { identityOf } from '../shared/identity.js';
import { isMap, isObject, isPlainObject, isSet } from '../shared/value-types.js';

/** The alternatives of a union that a value has passed. Undefined where the union was not checked. */
export type PassedAlternatives = (node: LogicNode, value: object) => ReadonlySet<Element> | undefined;

/** A rule for a value, with the settings of the cascade that led to it. */
interface Placed {
  readonly node: ElementNode;
  readonly settings: CascadeSettings;
}

/** The rules that hold together for a value under one choice of alternatives. With none, anything is accepted. */
type Description = readonly Placed[];

/** What one description says of an object's keys, or of a collection's members. */
interface Contents {
  names(key: string): boolean;
  readonly strips: boolean;
  descriptionAt(key: unknown): Description;
}

/**
 * Binding cannot know which alternative of a union will pass, so it keeps the keys of all of them. This removes, at any
 * depth of a bound value, the keys that every alternative which did pass would have stripped.
 */
export function removeUncheckedKeys(
  catalog: Catalog,
  root: object,
  element: Element,
  settings: CascadeSettings,
  passedOf: PassedAlternatives,
): void {
  // A Map serves as the queue: its iterator reaches entries that are added meanwhile, and no object is added twice.
  const queue = new Map<object, readonly Description[]>([[root, [place(element, settings)]]]);
  for (const [value, descriptions] of queue) {
    const contentsUnder = (passed: PassedAlternatives): Contents[] =>
      descriptions
        .flatMap((one) => choicesOf(catalog, one, value, passed))
        .map((one) => contentsOf(catalog, one, value));
    const passing = contentsUnder(passedOf);
    const isCollection = Array.isArray(value) || isSet(value) || isMap(value);
    // An instance also has fields of its own, so it loses only what an alternative that failed has named.
    const all = isCollection || isPlainObject(value) ? undefined : contentsUnder(() => undefined);

    for (const [key, member] of entriesOf(value)) {
      const name = key as string;
      if (!isCollection && isApplicationKey(value, name)) continue;
      const keeping = passing.filter((contents) => isCollection || !contents.strips || contents.names(name));
      if (keeping.length === 0) {
        const isClients = all?.some((contents) => contents.names(name)) ?? true;
        if (isClients && isProvisional(value)) Reflect.deleteProperty(value, name);
      } else if (isObject(member) && !isApplicationValue(member) && !queue.has(member)) {
        const inner = keeping.map((contents) => contents.descriptionAt(key));
        if (inner.every(({ length }) => length > 0)) queue.set(member, distinct(inner));
      }
    }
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
function choicesOf(catalog: Catalog, given: Description, value: object, passedOf: PassedAlternatives): Description[] {
  const description = given.flatMap((placed) => {
    const { node, settings } = placed;
    const alias = catalog.aliasAt(node);
    return alias ? place(alias, followCascade(catalog, node as CascadeNode, settings).settings) : placed;
  });
  const logic = description.find(({ node }) => node.kind === 'logic');
  if (logic?.node.kind !== 'logic') return [description];
  const { node, settings } = logic;
  const rest = description.filter((placed) => placed !== logic);
  if (node.mode === 'not') return choicesOf(catalog, rest, value, passedOf);
  const passed = passedOf(node, value);
  const branches = passed?.size ? [...passed] : node.branches;
  return branches.flatMap((branch) => choicesOf(catalog, [...rest, ...place(branch, settings)], value, passedOf));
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

function entriesOf(value: object): Iterable<readonly [unknown, unknown]> {
  if (Array.isArray(value) || isMap(value)) return value.entries();
  if (isSet(value)) return [...value].entries();
  return ArrayBuffer.isView(value) ? [] : Object.entries(value);
}
