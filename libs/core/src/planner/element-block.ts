import { isIn, noGroups, union } from '../groups/selection.js';
import type {
  ContainerNode,
  Element,
  ElementNode,
  LogicNode,
  ParameterSignature,
  TypeNode,
  Use,
} from '../elements/element.js';
import { acceptedTypesOf, cascades, declaredTypeOf, impliedTypeOf } from '../elements/element-queries.js';
import { inspectElements } from '../checks/inspection.js';
import { useFor } from '../model/provenance.js';
import { once } from '../shared/collections.js';
import { isMap, isSet, type CheckedType } from '../shared/value-types.js';
import { cascadeStep, closedCascadeStep } from './cascade-step.js';
import { checkSteps, failingStep, type ElementContext, typeStep } from './check-steps.js';
import { guardedByContainer } from './container-guard.js';
import { logicStep } from './logic-step.js';
import {
  always,
  type Block,
  BlockBuilder,
  blockOf,
  type Gate,
  isEmpty,
  type MembersStep,
  type Step,
} from '../plan/plan.js';
import { impliedNotNullUse, impliedTypeUse, ruleOf } from '../plan/rules.js';
import type { PlanScope } from './scope.js';
import { unlessUnconvertible } from './unconvertible-step.js';
import { recursiveUnionStep } from './union-step.js';
import { passedStep, strippingStep, stripsBeneath } from './union-stripping.js';
import { valueClassBlock } from './value-class-block.js';

export type GatedStep = readonly [step: Step, gate?: Gate];

/** The block for the value of a property, parameter, member or return value. Its type is checked first. */
export function elementBlock(element: Element, outer: PlanScope): Block {
  const context = elementContextOf(element, outer);
  const block =
    outer.planning.catalog.valueClasses.length === 0
      ? ordinaryBlock(element, context)
      : valueClassBlock(element, context, {
          blockOf: (part) => ordinaryBlock(part, context),
          stepsOf: (part) => nodeSteps(part, context),
        });
  return element.mayBeUnconvertible && outer.cascades ? unlessUnconvertible(block, context) : block;
}

function ordinaryBlock(element: Element, context: ElementContext): Block {
  const { scope } = context;
  const types = typesOf(element, scope);
  const checks = nodeSteps(element, context);
  const looksInside = checks.some(([{ kind }]) => kind !== 'test' && kind !== 'call');

  const builder = new BlockBuilder();
  for (const { use } of types) builder.add(typeStep(use, context));
  let isTyped = types.some(({ use }) => !use.when);
  if (!isTyped) {
    const type =
      (scope.cascades ? inputTypeOf(element, scope) : undefined) ??
      (checks.length + types.length > 0 ? element.emittedType : undefined);
    if (type) builder.add(typeStep(impliedTypeUse(type), context));
    isTyped = type !== undefined;
  }
  for (const use of requiredUses(element, types, scope, element.required && looksInside))
    builder.add(checkSteps(use, context)[0]?.[0]);

  // Users' code runs late only if something beneath the value is checked, or a test may find the value's type wrong.
  const mustWait = looksInside || (!isTyped && checks.some(([step]) => step.kind === 'test' && step.rule.isWrongType));
  for (const [step, gate] of checks) builder.add(step, gate === 'wellFormed' && !mustWait ? undefined : gate);
  return (scope.source || element.declared) && scope.cascades
    ? withCollectionCheck(element, builder.build(), context)
    : builder.build();
}

/** The selected type checks. The declared type's check is dropped if a written type constraint always runs. */
function typesOf({ nodes }: Element, scope: PlanScope): TypeNode[] {
  const types = nodes.filter((node): node is TypeNode => node.kind === 'type' && scope.selects(node.use));
  return types.some(({ use }) => !use.fromType && !use.when) ? types.filter(({ use }) => !use.fromType) : types;
}

/**
 * Adds a check that a declared Set or Map really is one. Binding makes them only from an array or an object, and leaves
 * other input as it is.
 */
function withCollectionCheck(element: Element, block: Block, context: ElementContext): Block {
  const { emitted, allowed } = element;
  if ((emitted !== Set && emitted !== Map) || allowed || declaredTypeOf(element)) return block;
  const [fits, expected] = emitted === Set ? [isSet, 'array' as const] : [isMap, 'object' as const];
  const wrongType = blockOf(failingStep(context.ruleOf(impliedTypeUse(expected))));
  const choose = (value: unknown): Block => (value === undefined || value === null || fits(value) ? block : wrongType);
  return blockOf({ kind: 'choose', onNull: true, when: undefined, choose });
}

/**
 * The context for an element's steps. For class-level and cross-parameter rules, `holders` are the elements whose
 * values this one's value contains.
 */
export function elementContextOf(
  element: Element,
  outer: PlanScope,
  holders: readonly Element[] = [],
  signature?: readonly ParameterSignature[],
): ElementContext {
  const scope = element.sensitive ? { ...outer, sensitive: true } : outer;
  const { sensitive, planning } = scope;
  const isSensitive = once(() => sensitive || inspectElements(planning.catalog, [element, ...holders]).holdsSensitive);
  return { scope, location: element.location, ruleOf: (use) => ruleOf(use, isSensitive), signature };
}

/** The steps of all nodes but the type constraints, in declaration order. */
export function nodeSteps(element: Element, context: ElementContext): GatedStep[] {
  const { scope } = context;
  const optional = (step: Step | undefined): GatedStep[] => (step ? [[step]] : []);
  const guarded = (step: Step): Step => guardedByContainer(step, element, context);
  return element.nodes.flatMap((node: ElementNode): GatedStep[] => {
    switch (node.kind) {
      case 'type':
        return [];
      case 'check': {
        const use = useFor(scope.provenance, node.use);
        return use && scope.selects(use) ? checkSteps(use, context) : [];
      }
      case 'container': {
        const step = membersStep(node, context);
        return optional(step?.mayCall ? guarded(step) : step);
      }
      case 'cascade':
        return scope.cascades
          ? [cascadeStep(node, context), closedCascadeStep(node, element, context)].flatMap(optional)
          : [];
      case 'instances':
        return scope.cascades
          ? [[guarded(node.cascade.use?.definition.instancesStep?.(node, element, context) as Step)]]
          : [];
      case 'logic': {
        const { active, done } = scope.selection;
        const isResumed = resumes(node, scope);
        if (!scope.selects(node.use) && !isResumed) return [];
        const selection = { active: isResumed ? union(done, active) : active, done: noGroups };
        const isInLogicOfInput = Boolean(scope.source ?? scope.isInLogicOfInput);
        const inner: PlanScope = {
          ...scope,
          selection,
          selects: () => true,
          cascades: true,
          source: undefined,
          isInLogicOfInput,
        };
        const blockFor = (branch: Element): Block =>
          context.signature ? argumentsBlock(branch, { ...context, scope: inner }) : elementBlock(branch, inner);
        const step = unionOrLogicStep(node, element, context, blockFor);
        return [
          [step.kind !== 'test' && reachesMembers(node) ? guarded(step) : step, strictestGate(node.branches, context)],
        ];
      }
    }
  });
}

function unionOrLogicStep(
  node: LogicNode,
  element: Element,
  context: ElementContext,
  blockFor: (branch: Element) => Block,
): Step {
  if (!stripsBeneath(node, context.scope))
    return recursiveUnionStep(node, context, blockFor) ?? logicStep(node, context, blockFor);
  const onPass = (branch: Element): Step => passedStep(node, branch);
  // A recursive union runs only the member that it has picked, and the value is refused if that one fails.
  const picked = (branch: Element): Block => {
    const block = blockFor(branch);
    return blockOf(onPass(branch), { ...always, kind: 'choose', choose: () => block });
  };
  const step = recursiveUnionStep(node, context, picked) ?? logicStep(node, context, blockFor, onPass);
  return strippingStep(step, node, element, context.scope);
}

/**
 * Whether logic that ran in an earlier step of a sequence must run again. It must if it cascades, since the nested
 * objects have later steps too.
 */
function resumes({ use, mode, branches }: LogicNode, scope: PlanScope): boolean {
  return scope.cascades && mode !== 'not' && isIn(use, scope.selection.done) && branches.some(cascades);
}

function reachesMembers(node: ElementNode): boolean {
  return node.kind === 'logic'
    ? node.branches.some(({ nodes }) => nodes.some(reachesMembers))
    : node.kind === 'container';
}

function argumentsBlock(element: Element, context: ElementContext): Block {
  const builder = new BlockBuilder();
  for (const [step, gate] of nodeSteps(element, context)) builder.add(step, gate);
  return builder.build();
}

/** The strictest gate of the constraints inside logic, so that users' code waits there as it would on its own. */
function strictestGate(branches: readonly Element[], context: ElementContext): Gate | undefined {
  const gates = branches.flatMap(({ nodes }) =>
    nodes.flatMap((node) => {
      if (node.kind === 'logic') return [strictestGate(node.branches, context)];
      return node.kind === 'check' ? checkSteps(node.use, context).map(([, gate]) => gate) : [];
    }),
  );
  return (['builtIns', 'wellFormed'] as const).find((gate) => gates.includes(gate));
}

function membersStep({ use, over, member, covers }: ContainerNode, context: ElementContext): MembersStep | undefined {
  const { scope } = context;
  const block = elementBlock(member, scope);
  if (isEmpty(block)) return undefined;
  const isWritten = !use?.fromType && (use?.definition.role === 'each' || use?.definition.role === 'keys');
  return {
    kind: 'members',
    onNull: false,
    when: use?.when,
    over,
    covers,
    rule: context.ruleOf(isWritten ? use : impliedTypeUse('collection')),
    mayCall: block.late.length > 0 || block.steps.some(({ kind }) => kind !== 'test'),
    readsOwner:
      block.late.length > 0 || block.steps.some(({ kind, when }) => when || (kind !== 'test' && kind !== 'object')),
    hidesKeys: scope.sensitive || (over === 'keys' && member.sensitive),
    block,
  };
}

/** The type that a client's input must have, constrained or not: binding leaves what it cannot convert as it was. */
function inputTypeOf(element: Element, { source }: PlanScope): CheckedType | undefined {
  if (!source || element.allowed) return undefined;
  const declared = declaredTypeOf(element);
  const implied = source === 'text' && !declared ? impliedTypeOf(element) : undefined;
  const mustConvert = implied !== undefined && implied !== 'array' && !acceptedTypesOf(element)?.includes('string');
  return mustConvert ? implied : element.emittedType;
}

/** The `NotNull` checks that type constraints and required elements imply, unless a written one says the same. */
function requiredUses(element: Element, types: readonly TypeNode[], scope: PlanScope, isRequired: boolean): Use[] {
  const isWritten = element.nodes.some(
    (node) =>
      node.kind === 'check' &&
      node.use.definition.onlyNullFails &&
      !node.use.definition.test?.(node.use.params)(undefined) &&
      !node.use.when &&
      scope.selects(node.use),
  );
  if (isWritten) return [];
  const required = types.filter((node) => node.required).map(({ use }) => use);
  const unconditional = required.find((use) => !use.when);
  if (unconditional || (isRequired && scope.cascades)) return [impliedNotNullUse(unconditional)];
  return required.map(impliedNotNullUse);
}
