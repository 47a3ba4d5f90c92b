import {
  cascades,
  type Class,
  type DeclarationWarning,
  type Engine,
  excludedProperties,
  getOrCreate,
  nameOf,
} from '../../../core/src/internal.js';
import { withoutRuleSources } from '../handlers/handler-problems.js';
import { decoratedParametersOf, isCustomParameter } from '../nest-internals/parameters.js';
import { argumentsOf, type AuditedHandler } from './audited-handler.js';
import { lostRulesOf } from './input-rules.js';

/**
 * Warns of classes with rules under a custom parameter decorator, once for each decorator and class. The decorator may
 * return a client's input or the server's own data, so only the user can say whether to check it.
 */
export function customDecoratorClasses(handlers: readonly AuditedHandler[], engine: Engine): DeclarationWarning[] {
  const places = new Map<string, Map<Class, string[]>>();
  for (const { type, found, handler, method } of handlers) {
    for (const parameter of method.validated ? decoratedParametersOf(type, found.name) : []) {
      const { index } = parameter;
      const held = isCustomParameter(parameter) ? method.parameterClass(index) : undefined;
      if (!held || !withoutRuleSources(engine).hasRules(held)) continue;
      const { parameters, signature } = engine.catalog.methodModel(type, found.name, handler.inputs);
      const element = parameters.find((candidate) => candidate.index === index)?.element;
      if (element && (element.allowed || cascades(element))) continue;
      const byClass = getOrCreate(places, parameter.type, () => new Map());
      getOrCreate(byClass, held, () => []).push(`${method.location}(${signature()[index]?.name})`);
    }
  }
  return [...places.values()]
    .flatMap((byClass) => [...byClass])
    .map(([held, [location = '', ...others]]) => ({
      code: 'unchecked-class',
      location,
      problem:
        `its custom decorator gives the class ${nameOf(held)}, whose constraints do not run there` +
        (others.length > 0 ? ` or at ${others.length} more of that decorator's uses` : ''),
      remedy:
        "Define the decorator as createParamDecorator(fn, [Allow()]) if the value is the application's own, " +
        `or add @Valid(() => ${nameOf(held)}) where it comes from the client`,
    }));
}

/** The properties of bound input that class-transformer drops. */
export function excludedInput(audited: AuditedHandler, engine: Engine): DeclarationWarning[] {
  if (!audited.method.validated || !audited.method.binds) return [];
  return argumentsOf(audited, engine).flatMap(({ argument, element }) =>
    argument.hasSchema ? [] : excludedProperties(engine.catalog, element),
  );
}

/**
 * Warns of lost rules in the input classes of a handler without `@Validated`. Such a class seems to have no rules, so
 * the missing `@Validated` is not reported either.
 */
export function unseenRules(audited: AuditedHandler, engine: Engine): DeclarationWarning[] {
  if (audited.method.validated) return [];
  return audited.handler.origins.flatMap(({ index }) => {
    const type = audited.method.parameterClass(index);
    return type ? lostRulesOf(type, engine) : [];
  });
}
