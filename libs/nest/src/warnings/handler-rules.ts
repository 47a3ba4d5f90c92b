import { cascades, type DeclarationWarning, type Engine } from '../../../core/src/internal.js';
import { withoutRuleSources } from '../handlers/handler-problems.js';
import { decoratedParametersOf, isCustomParameter } from '../nest-internals/parameters.js';
import type { HandlerSite } from './handler-site.js';
import { lostRulesOf, uncheckedClassWarning } from './input-rules.js';

/** A custom decorator may give a client's input or the server's own data, so only the user can say whether to check it. */
export function customDecoratorClass(site: HandlerSite, engine: Engine): DeclarationWarning[] {
  const { type, found, handler, method } = site;
  if (!method.validated) return [];
  return decoratedParametersOf(type, found.name).flatMap((parameter) => {
    const { index } = parameter;
    const held = isCustomParameter(parameter) ? method.parameterClass(index) : undefined;
    if (!held || !withoutRuleSources(engine).hasRules(held)) return [];
    const { parameters, signature } = engine.catalog.methodModel(type, found.name, handler.inputs);
    const element = parameters.find((candidate) => candidate.index === index)?.element;
    if (element && (element.allowed || cascades(element))) return [];
    return uncheckedClassWarning(`${site.method.location}(${signature()[index]?.name})`, held);
  });
}

/** Rules that cannot be seen do not make a missing `@Validated` an error either. */
export function unseenRules(site: HandlerSite, engine: Engine): DeclarationWarning[] {
  if (site.method.validated) return [];
  return site.handler.origins.flatMap(({ index }) => {
    const type = site.method.parameterClass(index);
    return type ? lostRulesOf(type, engine) : [];
  });
}
