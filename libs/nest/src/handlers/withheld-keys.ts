// Takes unknown keys out of a client's input before its pipes run, at the places where binding would strip them.
import {
  type Catalog,
  type ClassModel,
  declaredTypeOf,
  type Element,
  followCascade,
  getOrCreate,
  isObject,
  isPlainObject,
  otherKeysOf,
  type UnknownProperties,
} from '../../../core/src/internal.js';

/** The elements that may describe one value, each with the setting that it inherits. */
type Descriptions = ReadonlyMap<Element, UnknownProperties>;

interface KeyRules {
  readonly isStripped: (key: string) => boolean;
  readonly descriptionsAt: (key: string) => Descriptions;
}

const elementsByKey = new WeakMap<ClassModel, Map<string, Element>>();

/** What binding does with the keys of a list, or else of a plain object. */
export function keyRulesOf(catalog: Catalog, descriptions: Descriptions, isList: boolean): KeyRules {
  const elements = new Map(descriptions);
  const models = new Map<ClassModel, UnknownProperties>();
  const members = new Map<Element, UnknownProperties>();
  for (const [element, unknownProperties] of elements) {
    const takesValue = isList || (declaredTypeOf(element) !== 'array' && element.emitted !== Set);
    for (const node of element.nodes) {
      if (node.kind === 'logic') for (const branch of node.branches) elements.set(branch, unknownProperties);
      if (node.kind === 'container' && takesValue) members.set(node.member, unknownProperties);
      if (node.kind !== 'cascade') continue;
      const { targets, settings } = followCascade(catalog, node, { partial: false, unknownProperties });
      const alias = catalog.aliasAt(node);
      if (alias) elements.set(alias, settings.unknownProperties);
      else if (!isList) for (const target of targets) models.set(target.model(), settings.unknownProperties);
    }
  }
  const describing = (key: string): [Element, UnknownProperties][] =>
    [...models].flatMap(([model, setting]) => {
      const element = elementsByKeyOf(model).get(key) ?? otherKeysOf(model);
      return element ? [[element, setting]] : [];
    });
  const strips = members.size === 0 && models.size > 0 && [...models.values()].every((one) => one === 'strip');
  return {
    isStripped: (key) => strips && describing(key).length === 0,
    descriptionsAt: (key) => new Map([...members, ...describing(key)]),
  };
}

/** A property with `@From` is listed under both its keys. */
function elementsByKeyOf(model: ClassModel): Map<string, Element> {
  return getOrCreate(elementsByKey, model, () => {
    const properties = [...model.properties.values()];
    return new Map(
      properties.flatMap(({ key, element }) => [
        [key, element],
        [element.inputKey ?? key, element],
      ]),
    );
  });
}

/** Deletes those keys of a value, at any depth, that binding would strip and `isWithheld` picks. Says if there were any. */
export function withholdKeys(
  catalog: Catalog,
  descriptions: Descriptions,
  root: object,
  isWithheld: (key: string, isNested: boolean) => boolean,
): boolean {
  let hasChanged = false;
  const tops = new Set<unknown>(Array.isArray(root) ? root : [root]);
  const queue = new Map([[root, descriptions]]);
  for (const [holder, described] of queue) {
    if (described.size === 0 || !(Array.isArray(holder) || isPlainObject(holder))) continue;
    const rules = keyRulesOf(catalog, described, Array.isArray(holder));
    for (const [key, value] of Object.entries(holder)) {
      if (isWithheld(key, !tops.has(holder)) && rules.isStripped(key)) hasChanged = Reflect.deleteProperty(holder, key);
      else if (isObject(value) && !queue.has(value)) queue.set(value, rules.descriptionsAt(key));
    }
  }
  return hasChanged;
}
