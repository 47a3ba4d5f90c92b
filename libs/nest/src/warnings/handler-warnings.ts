import type { DeclarationWarning, Element, Engine } from '../../../core/src/internal.js';
import type { HandlerSite } from './handler-site.js';
import { pipeKeepsUnknown, pipeTransforms, pipeWhitelists } from './pipe-rules.js';
import { customDecoratorClass, unseenRules } from './handler-rules.js';
import { InputWalk } from './input-walk.js';
import { classWithoutRules, lostType, lostRules, uncheckedClass, unknownClass } from './input-rules.js';
import type { InputPlace } from './input-place.js';
import { pipeRulesNotEnforced, transformsNotRun, unvalidatedHandler } from './migration-rules.js';
import { uncheckedBodies } from './unchecked-bodies.js';

/** Asked about every handler that is not exempt, whether it is `@Validated` or not. */
const handlerRules: readonly ((site: HandlerSite, engine: Engine) => DeclarationWarning[])[] = [
  pipeTransforms,
  pipeWhitelists,
  unvalidatedHandler,
  uncheckedBodies,
  transformsNotRun,
  pipeRulesNotEnforced,
  pipeKeepsUnknown,
  customDecoratorClass,
  unseenRules,
];

/** Asked about each argument, property and member in the input of `@Validated` handlers, unless it has `@Allow()`. */
const placeRules: readonly ((place: InputPlace, engine: Engine) => DeclarationWarning[])[] = [
  lostType,
  uncheckedClass,
  classWithoutRules,
  unknownClass,
  lostRules,
];

/** Says where a client's input gets less care than its handler seems to promise. */
export function handlerWarnings(engine: Engine, sites: readonly HandlerSite[]): DeclarationWarning[] {
  const walk = new InputWalk(engine);
  for (const site of sites) if (site.method.validated) walk.addHandler(site);
  return [
    ...sites.flatMap((site) => handlerRules.flatMap((rule) => rule(site, engine))),
    ...placeWarnings(engine, walk),
  ];
}

/** The same for the input of a handler that a library calls. */
export function inputWarnings(engine: Engine, inputs: readonly Element[]): DeclarationWarning[] {
  const walk = new InputWalk(engine);
  for (const element of inputs) walk.addElement(element);
  return placeWarnings(engine, walk);
}

function placeWarnings(engine: Engine, { places }: InputWalk): DeclarationWarning[] {
  return places.flatMap((place) => placeRules.flatMap((rule) => rule(place, engine)));
}
