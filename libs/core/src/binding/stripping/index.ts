import { asksToStrip } from '../../checks/unknown-properties.js';
import type { Element, UnknownProperties } from '../../elements/element.js';
import type { Group } from '../../groups/group.js';
import { passesOf } from '../../model/running-constraints.js';
import type { Engine } from '../../validator/engine.js';
import { withStrippedInstances } from './input-instances.js';
import { OutlinePlanner } from './outline-planner.js';
import type { KnownProperty } from './outline.js';
import { type CopyReader, Stripper, type StripperOptions } from './stripper.js';

export type { CopyOrigin } from './stripper.js';

/** Gives what may go out of a handler's result. Conditions on the result itself are asked of the arguments. */
export type ResultStripper = (result: unknown, args: readonly unknown[]) => unknown;

/** Undefined where nothing of the result is stripped. */
export function createResultStripper(
  engine: Engine,
  element: Element,
  groups: readonly Group[],
  options: Omit<StripperOptions, 'isCompiled'>,
): ResultStripper | undefined {
  const setting = engine.options.unknownProperties.results;
  const { outline, outlineFor } = plan(engine, element, groups, setting, options.reader);
  const stripper = new Stripper({ ...options, isCompiled: engine.isCompiled });
  if (outlineFor) {
    return (result, args) => {
      const chosen = outlineFor(args);
      return chosen ? stripper.stripOf(chosen)(result) : result;
    };
  }
  const strip = outline && stripper.stripOf(outline);
  return strip && ((result) => strip(result));
}

/** For input that is bound: see `withStrippedInstances`. Undefined where no unknown property is stripped. */
export function createInstanceStripper(
  engine: Engine,
  element: Element,
  groups: readonly Group[],
): ((input: unknown) => unknown) | undefined {
  const setting = engine.options.unknownProperties.input;
  if (setting !== 'strip' && !asksToStrip(engine.catalog, element)) return undefined;
  const { outline } = plan(engine, element, groups, setting, 'program');
  const stripper = new Stripper({ reader: 'program', isCompiled: engine.isCompiled });
  return outline && ((input) => withStrippedInstances(stripper, outline, input));
}

function plan(
  { catalog }: Engine,
  element: Element,
  groups: readonly Group[],
  unknownProperties: UnknownProperties,
  reader: CopyReader,
): KnownProperty {
  const scope = { partial: false, unknownProperties, passes: passesOf(groups) };
  return new OutlinePlanner(catalog, reader).place(element, scope);
}
