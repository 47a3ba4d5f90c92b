import { canGenerateCode } from '../codegen/code-generation.js';
import type { Engine } from '../validator/engine.js';
import type { DeclarationProblem } from '../errors/constraint-declaration.error.js';
import type { Element } from '../elements/element.js';
import { ReachQuery } from '../checks/reach-query.js';
import type { Group } from '../groups/group.js';
import { shapeOf } from './class-shape.js';
import { generateBinder } from './generator.js';
import { bindConditional, bindInterpreted } from './interpreter.js';
import type { Converter, InputFormat } from './plan.js';
import { planBinding } from './planning/planner.js';
import { presentValue } from './steps.js';
import { asksToReject } from '../checks/unknown-properties.js';

/** Turns a client's input into the declared type. */
export interface Binder {
  (value: unknown): unknown;
  /**
   * Set if the binding depends on the other arguments. It is then called in place of the binder, once those are bound.
   */
  readonly bindAmong?: (args: unknown[], index: number) => void;
}

/**
 * The binder of an element, or undefined if it needs no binding. Without `groups`, input is bound to suit any group.
 */
export function createBinder(
  engine: Engine,
  element: Element,
  format: InputFormat,
  groups?: readonly Group[],
  takesInstances = false,
): Binder | undefined {
  const { compile, limits } = engine.options;
  const { slot } = planBinding(engine, element, format, groups, takesInstances);
  const { value: plan, conditional } = slot;
  if (!plan) return slot.whenAbsent ? (value) => presentValue(slot, value) : undefined;
  // The root has depth 0, and validation reports the first object beyond the limit.
  const levels = limits.maxDepth + 1;
  const generated = compile && canGenerateCode() ? generateBinder(plan) : undefined;
  const bind: Converter = generated
    ? (value) => generated(presentValue(slot, value), levels)
    : (value) => bindInterpreted(plan, presentValue(slot, value), levels);
  if (!conditional) return bind;
  const bindAmong = (args: unknown[], index: number): void => {
    args[index] = presentValue(slot, args[index]);
    bindConditional(conditional, args, index, levels);
  };
  return Object.assign(bind, { bindAmong });
}

const unknownPresets = new ReachQuery(({ type, properties }) =>
  type && shapeOf(type).presets.some((key) => !properties.has(key)) ? [true] : [],
);

/** The mistakes that show only once input is bound. */
export function bindingProblems(engine: Engine, element: Element): DeclarationProblem[] {
  const rejects = engine.options.unknownProperties.input === 'reject' || asksToReject(engine.catalog, element);
  // The binding is planned only if a mistake is possible, since planning constructs a sample of each class and slows
  // start-up.
  const isSuspect = rejects && unknownPresets.beneath(engine.catalog, element).length > 0;
  return isSuspect ? planBinding(engine, element, 'json', undefined, false, true).problems : [];
}
