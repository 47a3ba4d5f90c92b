import { type DeclarationWarning, type Element, type Engine, excludedProperties } from '../../../core/src/internal.js';
import { isReferenceResolver } from '../nest-internals/handler-metadata.js';
import type { AuditedHandler } from './audited-handler.js';
import { pipeKeepsUnknown, pipeTransforms, pipeWhitelists } from './pipe-rules.js';
import { customDecoratorClasses, excludedInput, unseenRules } from './handler-rules.js';
import { InputWalk } from './input-walk.js';
import { classWithoutRules, lostType, lostRules, uncheckedClass, unknownClass } from './input-rules.js';
import type { InputPlace } from './input-place.js';
import { pipeRulesNotEnforced, transformsNotRun, unvalidatedHandler } from './migration-rules.js';
import { uncheckedBodies } from './unchecked-bodies.js';
import { asNewWarning } from './as-warning.js';

/** Asked about every handler that is not exempt, whether it is `@Validated` or not. */
const handlerRules: readonly ((audited: AuditedHandler, engine: Engine) => DeclarationWarning[])[] = [
  pipeTransforms,
  pipeWhitelists,
  unvalidatedHandler,
  uncheckedBodies,
  transformsNotRun,
  pipeRulesNotEnforced,
  pipeKeepsUnknown,
  excludedInput,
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

/** The warnings about input that is checked less than its handler suggests. */
export function handlerWarnings(engine: Engine, handlers: readonly AuditedHandler[]): DeclarationWarning[] {
  const walk = new InputWalk(engine);
  const warningsOf = (some: readonly AuditedHandler[]): DeclarationWarning[] => {
    for (const audited of some) if (audited.method.validated) walk.addHandler(audited);
    return [
      ...some.flatMap((audited) => handlerRules.flatMap((rule) => rule(audited, engine))),
      ...placeWarnings(engine, walk.places.splice(0)),
    ];
  };
  // Release 0.2 did not take the argument of a reference resolver for input.
  const references = handlers.filter(({ found }) => isReferenceResolver(found.method));
  return [
    ...warningsOf(handlers.filter((audited) => !references.includes(audited))),
    ...customDecoratorClasses(handlers, engine),
    ...warningsOf(references).map(asNewWarning),
  ];
}

/** Drops `ambiguous-size` where a GraphQL schema or a pipe says what the value is, which core cannot know. */
export function withoutTypedElsewhere(
  engine: Engine,
  handlers: readonly AuditedHandler[],
  warnings: readonly DeclarationWarning[],
): readonly DeclarationWarning[] {
  if (!warnings.some(({ code }) => code === 'ambiguous-size')) return warnings;
  const walk = new InputWalk(engine);
  for (const audited of handlers) if (audited.method.validated) walk.addHandler(audited);
  const typed = new Set(
    walk.places.flatMap(({ element, isTypedElsewhere }) => (isTypedElsewhere ? element.location() : [])),
  );
  return warnings.filter(({ code, location }) => code !== 'ambiguous-size' || !typed.has(location));
}

/** The same as `handlerWarnings`, for the input of a handler that a library calls. */
export function inputWarnings(engine: Engine, inputs: readonly Element[]): DeclarationWarning[] {
  const walk = new InputWalk(engine);
  for (const element of inputs) walk.addElement(element);
  return [
    ...placeWarnings(engine, walk.places),
    ...inputs.flatMap((element) => excludedProperties(engine.catalog, element)),
  ];
}

function placeWarnings(engine: Engine, places: readonly InputPlace[]): DeclarationWarning[] {
  return places.flatMap((place) => placeRules.flatMap((rule) => rule(place, engine)));
}
