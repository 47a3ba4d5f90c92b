import { canGenerateCode } from '../codegen/code-generation.js';
import type { Engine } from '../validator/engine.js';
import type { DeclarationProblem } from '../errors/constraint-declaration.error.js';
import type { Element } from '../elements/element.js';
import { cascadesOf } from '../elements/element-queries.js';
import { elementsOf, inspectElements } from '../checks/inspection.js';
import { generateBinder } from './generator.js';
import { bindInterpreted } from './interpreter.js';
import type { Converter, InputFormat } from './plan.js';
import { planBinding } from './planner.js';
import { presentValue } from './steps.js';

/** Makes the function that turns a client's input into the element's declared type, unless there is nothing to do. */
export function createBinder(engine: Engine, element: Element, format: InputFormat): Converter | undefined {
  const { compile, limits } = engine.options;
  const { slot } = planBinding(engine, element, format);
  const { value: plan } = slot;
  if (!plan) return slot.absentIsEmptyList ? (value) => presentValue(slot, value) : undefined;
  // The root has depth 0, and validation reports the first object beyond the limit.
  const levels = limits.maxDepth + 1;
  if (!compile || !canGenerateCode()) return (value) => bindInterpreted(plan, presentValue(slot, value), levels);
  const bind = generateBinder(plan);
  return (value) => bind(presentValue(slot, value), levels);
}

/** The mistakes that show only once input is bound. */
export function bindingProblems(engine: Engine, element: Element): DeclarationProblem[] {
  const elements = [element, ...inspectElements(engine.catalog, [element]).models.flatMap(elementsOf)];
  const rejects = [engine.options, ...elements.flatMap(cascadesOf)].some(
    (scope) => scope.unknownProperties === 'reject',
  );
  // Planning constructs a sample of each class, which start-up is spared where nothing could be found.
  return rejects ? planBinding(engine, element, 'json').problems : [];
}
