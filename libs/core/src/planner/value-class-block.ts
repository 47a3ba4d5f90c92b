import type { Element, ElementNode, Use } from '../elements/element.js';
import { declaredTypeOf, innerElements } from '../elements/element-queries.js';
import { userClassOf } from '../elements/resolve-cascade.js';
import {
  isInstance,
  isInvalidWhenUnwrapped,
  unwrapValue,
  type ValueClass,
  valueClassFor,
  valueClassOf,
} from '../elements/value-classes.js';
import { once } from '../shared/collections.js';
import { isMap, isObject, isSet } from '../shared/value-types.js';
import { type ElementContext, failingStep } from './check-steps.js';
import { always, type Block, BlockBuilder, blockOf, type Gate, isEmpty, type Step, unlessNull } from '../plan/plan.js';
import { impliedNotNullUse, impliedTypeUse } from '../plan/rules.js';

/** How an element is planned where no value type is involved. */
export interface OrdinaryPlanning {
  readonly blockOf: (element: Element) => Block;
  readonly stepsOf: (element: Element) => readonly (readonly [Step, Gate?])[];
}

/** The block of an element that is declared as a value type, or whose erased type may turn out to be one. */
export function valueClassBlock(element: Element, context: ElementContext, ordinary: OrdinaryPlanning): Block {
  const { scope } = context;
  const all = scope.planning.catalog.valueClasses;
  const { valueClass } = element;
  const block = ordinary.blockOf(element);
  const choosing = (choose: (value: unknown) => Block): Block => blockOf({ ...always, kind: 'choose', choose });
  if (!valueClass) {
    if (isEmpty(block) || !mayNeedUnwrapping(element, all)) return block;
    const unwrapping = once(() => unwrappingBlock(element, context, ordinary, undefined));
    return choosing((value) => (isObject(value) && valueClassOf(all, value)?.unwrap ? unwrapping() : block));
  }
  const isInput = scope.source !== undefined || element.mayBeUnconvertible;
  if (isEmpty(block) && !(scope.cascades && (isInput || element.declared || element.uses.length > 0))) return block;

  const wrongType = blockOf(failingStep(context.ruleOf(impliedInstanceUse(valueClass))));
  const present = valueClass.unwrap ? unwrappingBlock(element, context, ordinary, wrongType) : block;
  const isMissingUnsaid = element.required && !block.steps.some((step) => step.onNull);
  const absent = isMissingUnsaid ? blockOf(failingStep(context.ruleOf(impliedNotNullUse()))) : block;
  return choosing((value) => {
    if (value === undefined || value === null) return absent;
    return isInstance(valueClass, value) ? present : wrongType;
  });
}

function impliedInstanceUse({ type }: ValueClass): Use {
  const use = impliedTypeUse(type.name);
  return { ...use, definition: { ...use.definition, messageVariant: () => 'instance' } };
}

function mayNeedUnwrapping(element: Element, all: readonly ValueClass[]): boolean {
  const isOtherClass = userClassOf(element.emitted) && !valueClassFor(all, element.emitted);
  return (
    !isOtherClass &&
    !declaredTypeOf(element) &&
    all.some(({ unwrap }) => unwrap) &&
    element.nodes.some((node) => seesUnwrapped(node, all))
  );
}

/**
 * The block for a value that unwraps. Built-ins check the unwrapped value. Users' code runs after them and gets the
 * instance, since it was written for the declared class.
 */
function unwrappingBlock(
  element: Element,
  context: ElementContext,
  ordinary: OrdinaryPlanning,
  whenInvalid: Block | undefined,
): Block {
  const all = context.scope.planning.catalog.valueClasses;
  const nodes = element.nodes.filter((node) => seesUnwrapped(node, all)).map(withExactDecimals);
  const forOne = ordinary.blockOf({ ...element, nodes });
  const forMany = once(() => ordinary.blockOf({ ...element, nodes: nodes.map((node) => overMembers(node, element)) }));
  const builder = new BlockBuilder();
  builder.add({
    ...unlessNull,
    kind: 'choose',
    view: (value) => unwrapValue(all, value),
    choose(unwrapped) {
      if (unwrapped === undefined) return undefined;
      if (whenInvalid && isInvalidWhenUnwrapped(unwrapped)) return whenInvalid;
      return Array.isArray(unwrapped) || isSet(unwrapped) || isMap(unwrapped) ? forMany() : forOne;
    },
  });
  const usersNodes = element.nodes.filter((node) => !seesUnwrapped(node, all));
  for (const [step, gate] of ordinary.stepsOf({ ...element, nodes: usersNodes })) builder.add(step, gate);
  return builder.build();
}

function seesUnwrapped(node: ElementNode, all: readonly ValueClass[]): boolean {
  if (node.kind === 'cascade') return !valueClassFor(all, node.type);
  if (node.kind === 'check') return node.use.definition.builtIn && !node.use.definition.runsUserCode;
  if (node.kind !== 'logic') return true;
  return innerElements(node).every(
    (branch) => !branch.valueClass && branch.nodes.every((part) => seesUnwrapped(part, all)),
  );
}

function withExactDecimals(node: ElementNode): ElementNode {
  if (node.kind === 'logic') {
    return { ...node, branches: node.branches.map((each) => ({ ...each, nodes: each.nodes.map(withExactDecimals) })) };
  }
  if (node.kind !== 'check') return node;
  const { definition, params } = node.use;
  const [test, testText] = [definition.test?.(params), definition.testDecimalText?.(params)];
  if (!test || !testText) return node;
  const exact: typeof definition = {
    ...definition,
    accepts: [...(definition.accepts ?? []), 'string'],
    test: () => (value) => (typeof value === 'string' ? testText(value) : test(value)),
    inline: undefined,
  };
  return { ...node, use: { ...node.use, definition: exact } };
}

/** As on an array, `@Valid` on what unwraps to a collection stands for its members. */
function overMembers(node: ElementNode, holder: Element): ElementNode {
  if (node.kind !== 'cascade') return node;
  const member: Element = { ...holder, emitted: undefined, valueClass: undefined, nodes: [node], required: true };
  return { kind: 'container', use: undefined, over: 'values', member };
}
