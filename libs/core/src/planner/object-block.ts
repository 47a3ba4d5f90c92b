import { ConstraintDeclarationError } from '../errors/constraint-declaration.error.js';
import type { Group } from '../groups/group.js';
import { groupsKey } from '../groups/selection.js';
import { defaultSequenceProblem } from '../model/default-sequence.js';
import type { ClassModel } from '../elements/element.js';
import { otherKeysOf, takesKey } from '../model/structure-model.js';
import { BoundedCache, getOrCreate } from '../shared/collections.js';
import { asksForDefault, sequencedBlock } from './default-sequence.js';
import { elementBlock, elementContextOf, nodeSteps } from './element-block.js';
import { hasInternalKeys } from '../model/provenance.js';
import { type Block, BlockBuilder, blockOf, type Step, unlessNull } from '../plan/plan.js';
import { propertyStep } from './property-step.js';
import { engineRule } from '../plan/rules.js';
import type { PlanScope } from './scope.js';
import { elementsOf } from '../elements/element-queries.js';

const sequencesPerClass = 64;

/** The block for one object: its properties, then its unknown keys, then its class-level constraints. */
export function objectBlock(model: ClassModel, outer: PlanScope): Block {
  if (model.isAlias) return elementBlock(model.self, outer);
  const scope = model.self.sensitive ? { ...outer, sensitive: true } : outer;
  const { type = Object, defaultSequence } = model;
  if (!defaultSequence || !asksForDefault(scope)) return membersBlock(model, scope);

  const { steps, covers } = defaultSequence;
  const build = (part: PlanScope): Block => membersBlock(model, part);
  if (typeof steps !== 'function') return sequencedBlock(type, steps, covers, scope, build);
  const blocks = new BoundedCache<string, Block>(sequencesPerClass);
  const blockFor = (chosen: readonly Group[]): Block => {
    const create = (): Block => {
      const problem = defaultSequenceProblem(type, chosen);
      if (problem) throw new ConstraintDeclarationError(problem);
      return sequencedBlock(type, chosen, covers, scope, build);
    };
    return Array.isArray(chosen) ? getOrCreate(blocks, groupsKey(chosen), create) : create();
  };
  const fallback = membersBlock(model, scope);
  return blockOf({ ...unlessNull, kind: 'choose', fallback, choose: (object) => blockFor(steps(object as never)) });
}

function membersBlock(model: ClassModel, scope: PlanScope): Block {
  const builder = new BlockBuilder();
  for (const property of model.properties.values()) {
    builder.add(propertyStep(model, property, scope), property.getter && 'wellFormed');
  }
  builder.add(unknownKeysStep(model, scope));
  const renames = [...model.properties].flatMap(([key, { element }]) =>
    scope.source && element.inputKey !== undefined ? [[key, element.inputKey] as const] : [],
  );
  const context = { ...elementContextOf(model.self, scope, elementsOf(model)), renames: new Map(renames) };
  for (const [step, gate] of nodeSteps(model.self, context)) builder.add(step, gate);
  return builder.build();
}

function unknownKeysStep(model: ClassModel, scope: PlanScope): Step | undefined {
  const { type, properties } = model;
  const isFirstPass = scope.cascades && scope.selection.done.size === 0;
  const isClosed = model.keyPatterns || ((type !== undefined || properties.size > 0) && !otherKeysOf(model));
  if (scope.unknownProperties !== 'reject' || !isFirstPass || !isClosed) return undefined;
  const named = new Set(properties.keys());
  const known = model.keyPatterns ? { has: (key: string) => named.has(key) || takesKey(model, key) } : named;
  return {
    ...unlessNull,
    kind: 'unknownKeys',
    rule: engineRule('UnknownProperty', {}),
    known,
    spares: scope.isStated
      ? undefined
      : (object) => hasInternalKeys(scope.planning.catalog, object, scope.source && type),
    hidesKeys: scope.sensitive,
  };
}
