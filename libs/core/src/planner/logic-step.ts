import { conjunction, disjunction, type Code, js, noCode } from '../codegen/code.js';
import type { InlineScope } from '../constraints/definition.js';
import type { Element, LogicNode } from '../elements/element.js';
import { failingStep, type ElementContext } from './check-steps.js';
import { always, type Block, blockOf, isEmpty, type Step, type TestStep } from '../plan/plan.js';
import { isObject } from '../shared/value-types.js';
import { anyValue, unsupportedValueTest, hiddenWrongTypeTest } from '../plan/wrong-type.js';

/**
 * `AnyOf`, `Not` or a single-violation composition: one test where all its parts are pure, else a chain of probes. With
 * `onPass`, an `AnyOf` tries all its alternatives on an object, and runs that step for each one that passes.
 */
export function logicStep(
  node: LogicNode,
  context: ElementContext,
  blockFor: (branch: Element) => Block,
  onPass?: (branch: Element) => Step,
): Step {
  const { use, mode, branches } = node;
  const holdsValidatorsBack = use.definition.builtIn || branches.some(holdsBuiltIn);
  const rule = {
    ...context.ruleOf(use),
    holdsValidatorsBack,
    isWrongType: use.fromType ? anyValue : hiddenWrongTypeTest(node),
  };
  const report = blockOf(failingStep(rule));
  const base = { onNull: mode === 'all', when: use.when };
  const probe = (first: Block, onPass: Block | undefined, onFail: Block | undefined): Step => ({
    ...base,
    kind: 'branch',
    first,
    isProbe: true,
    onPass,
    onFail,
  });

  // A composition's own validator runs once its parts have passed, and reports for itself.
  const isOwn = (part: Element['nodes'][number]): boolean => part.kind === 'check' && part.use === use;
  const [branch] = branches as [Element];
  const ownCheck = blockFor({ ...branch, nodes: branch.nodes.filter(isOwn) });
  const blocks = branches.map((each) => blockFor({ ...each, nodes: each.nodes.filter((part) => !isOwn(part)) }));
  const [first] = blocks as [Block];
  const isUnsupported = mode === 'not' ? unsupportedValueTest(node) : undefined;

  if (isEmpty(ownCheck) && blocks.every(isPure)) {
    const [failing] = report.steps as [TestStep];
    return { ...failing, ...base, ...foldedTest(mode, blocks, isUnsupported) };
  }
  if (mode === 'all') return probe(first, ownCheck, report);
  if (mode === 'not') {
    const negation = blockOf({ ...probe(first, report, undefined), ...always });
    return { ...base, kind: 'choose', choose: (value) => (isUnsupported?.(value) ? report : negation) };
  }
  const attempt = (block: Block, passed: Block | undefined, failed?: Block): Step => ({
    ...probe(block, passed, failed),
    ...always,
  });
  const notes = branches.map((each) => onPass && blockOf(onPass(each)));
  const afterPassing = (index: number): Block | undefined => {
    const note = notes[index];
    if (!note) return undefined;
    const rest = blockOf(...note.steps, ...blocks.map((block, at) => attempt(block, notes[at])).slice(index + 1));
    return blockOf({ ...always, kind: 'choose', choose: (value) => (isObject(value) ? rest : undefined) });
  };
  const otherwise = blocks
    .slice(1)
    .reduceRight((next, block, index) => blockOf(attempt(block, afterPassing(index + 1), next)), report);
  return probe(first, afterPassing(0), otherwise);
}

function holdsBuiltIn({ nodes }: Element): boolean {
  return nodes.some((node) =>
    node.kind === 'logic' ? node.branches.some(holdsBuiltIn) : node.kind !== 'check' || node.use.definition.builtIn,
  );
}

function isPure({ steps, late }: Block): boolean {
  return late.length === 0 && steps.every((step) => step.kind === 'test' && !step.when);
}

function foldedTest(
  mode: LogicNode['mode'],
  blocks: readonly Block[],
  isUnsupported: ((value: unknown) => boolean) | undefined,
): Pick<TestStep, 'test' | 'inline'> {
  const alternatives = blocks.map(({ steps }) => steps as readonly TestStep[]);
  const somePasses = (value: unknown): boolean => {
    const isNull = value === undefined || value === null;
    return alternatives.some((steps) => steps.every((step) => (isNull && !step.onNull) || step.test(value)));
  };
  const somePassesSource = (scope: InlineScope): Code => {
    const { value } = scope;
    const codeOf = (step: TestStep): Code => {
      const fallback = js`${scope.constant(step.test)}(${value})`;
      const test = js`(${step.inline?.({ ...scope, fallback }) ?? fallback})`;
      return mode === 'all' && !step.onNull ? js`(${value} === undefined || ${value} === null || ${test})` : test;
    };
    return disjunction(alternatives.map((steps) => js`(${conjunction(steps.map(codeOf))})`));
  };
  if (mode !== 'not') return { test: somePasses, inline: somePassesSource };
  return {
    test: (value) => !isUnsupported?.(value) && !somePasses(value),
    inline: (scope) =>
      js`${isUnsupported ? js`!${scope.constant(isUnsupported)}(${scope.value}) && ` : noCode}!(${somePassesSource(scope)})`,
  };
}
