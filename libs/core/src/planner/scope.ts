import type { DeclarationReporter } from '../errors/declaration-reporter.js';
import { groupsKey, isIn, type Selection } from '../groups/selection.js';
import type { CascadeSettings } from '../model/cascade.js';
import type { Catalog } from '../model/catalog.js';
import type { ClassModel, Provenance, Use } from '../elements/element.js';
import type { TraversableResolver } from '../plan/traversal.js';
import type { ObjectPlan } from '../plan/plan.js';

/** What an object inherits from the way it was reached. Each variation gets a plan of its own. */
export interface InheritedSettings extends CascadeSettings {
  readonly selection: Selection;
  readonly provenance: Provenance;
  /** Set beneath an argument that has been through its own pipes, which may have put loaded objects into it. */
  readonly isPiped?: boolean;
  /** Set beneath a handler's bound input, whose declared types are checked whatever the groups. */
  readonly source: 'text' | 'typed' | undefined;
  /** Set in place of `source` inside `AnyOf` and the like, where the value is still bound input. */
  readonly isInLogicOfInput?: boolean;
  readonly sensitive: boolean;
}

/** What the builders need from the planner. */
export interface Planning {
  readonly catalog: Catalog;
  readonly reporter: DeclarationReporter;
  readonly maxDepth: number;
  readonly traversableResolver: TraversableResolver | undefined;
  objectPlan(model: ClassModel, settings: InheritedSettings, recursive: boolean): ObjectPlan;
}

/** The inherited settings, and the choice of an element's nodes that go into the block being built. */
export interface PlanScope extends InheritedSettings {
  readonly planning: Planning;
  readonly selects: (use: Use) => boolean;
  /** False leaves out the cascades, and with them the checks that hold in every group. */
  readonly cascades: boolean;
}

export function scopeOf(planning: Planning, settings: InheritedSettings): PlanScope {
  const { active, done } = settings.selection;
  return { ...settings, planning, selects: (use) => isIn(use, active) && !isIn(use, done), cascades: true };
}

export function settingsKey({
  selection,
  provenance,
  isPiped = false,
  partial,
  unknownProperties,
  isStated = false,
  source,
  isInLogicOfInput = false,
  sensitive,
}: InheritedSettings): string {
  return `${groupsKey(selection.active)}|${groupsKey(selection.done)}|${provenance}|${isPiped}|${partial}|${unknownProperties}|${isStated}|${source}|${isInLogicOfInput}|${sensitive}`;
}
