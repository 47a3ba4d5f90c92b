import type { Element, LogicNode } from '../elements/element.js';
import { targetsOf } from '../elements/element-queries.js';
import type { Catalog } from '../model/catalog.js';
import { passesForInstance } from '../shared/class.js';
import { once } from '../shared/collections.js';
import { isDate, isObject, isSet } from '../shared/value-types.js';
import { type ElementContext, failingStep } from './check-steps.js';
import { logicStep } from './logic-step.js';
import { type Block, blockOf, type Step, type UnionStep, unlessNull } from '../plan/plan.js';

const listKinds: readonly unknown[] = ['array', 'set', 'tuple'];
const objectKinds: readonly unknown[] = ['class', 'structure', 'tagged', 'record', 'map'];

/**
 * The step for a declared union that leads to a recursive type, and undefined for any other logic. It picks one member
 * first: by the kind of the value, and by a trial if several members have that kind. It cannot probe each member,
 * because a run visits each object of a recursive type only once.
 */
export function recursiveUnionStep(
  node: LogicNode,
  context: ElementContext,
  blockFor: (branch: Element) => Block,
): Step | undefined {
  const { catalog } = context.scope.planning;
  if (!node.use.fromType || !catalog.leadToRecursion(node.branches)) return undefined;

  const [lists = [], objects = []] = [listKinds, objectKinds].map((kinds) =>
    node.branches.filter(({ declared }) => kinds.includes(declared?.type.kind)),
  );
  const branches = node.branches.filter((branch) => !lists.includes(branch) && !objects.includes(branch));
  const refusal = blockOf(failingStep(context.ruleOf(node.use)));
  const other = branches.length > 0 ? blockOf(logicStep({ ...node, branches }, context, blockFor)) : refusal;
  const blockAmong = (members: readonly Element[]): Block => {
    if (members.length < 2) return members[0] ? blockFor(members[0]) : other;
    const rank = ranking(members.map((member) => ({ block: blockFor(member), keys: keysOf(catalog, member) })));
    return blockOf({ ...unlessNull, kind: 'union', rank, otherwise: refusal });
  };
  const [list, object] = [blockAmong(lists), blockAmong(objects)];
  const isOther = (value: unknown): boolean =>
    !isObject(value) ||
    isDate(value) ||
    branches.some(
      ({ declared }) =>
        (declared?.type.kind === 'opaque' || declared?.type.kind === 'value') &&
        passesForInstance(value, declared.type.class),
    );
  return {
    ...unlessNull,
    kind: 'choose',
    choose: (value) => (isOther(value) ? other : Array.isArray(value) || isSet(value) ? list : object),
  };
}

/** The properties that a member takes, unlike `id?: never`. A list or a record names none. */
function keysOf(catalog: Catalog, { nodes }: Element): () => ReadonlySet<string> {
  return once(() => {
    const models = nodes.flatMap((node) =>
      node.kind === 'cascade' ? targetsOf(node).map((target) => catalog.modelAt(node, target)) : [],
    );
    const properties = models.flatMap((model) => [...model.properties.values()]);
    return new Set(properties.filter(({ element }) => element.declared?.type.kind !== 'never').map(({ key }) => key));
  });
}

function ranking(members: readonly { block: Block; keys: () => ReadonlySet<string> }[]): UnionStep['rank'] {
  return (value) => {
    const present = Array.isArray(value) ? [] : Object.keys(value);
    return members
      .map(({ block, keys }) => ({ block, knownKeys: present.filter((key) => keys().has(key)).length }))
      .sort((first, second) => second.knownKeys - first.knownKeys);
  };
}
