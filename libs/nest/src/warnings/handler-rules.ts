import {
  cascades,
  type DeclarationWarning,
  emittedMetadata,
  type Engine,
  levelsOf,
  userClassOf,
} from '../../../core/src/internal.js';
import { withoutRuleSources } from '../handlers/handler-problems.js';
import { decoratedParametersOf, isCustomParameter } from '../nest-internals/parameters.js';
import { type HandlerSite, locationOf } from './handler-site.js';
import { lostRulesOf, uncheckedClassWarning } from './input-rules.js';

/** A custom decorator may give a client's input or the server's own data, so only the user can say whether to check it. */
export function customDecoratorClass(site: HandlerSite, engine: Engine): DeclarationWarning[] {
  const { type, found, handler, validated } = site;
  if (!validated) return [];
  const emitted = (emittedMetadata(levelsOf(type), 'design:paramtypes', found.name) ?? []) as readonly unknown[];
  return decoratedParametersOf(type, found.name).flatMap((parameter) => {
    const { index } = parameter;
    const held = isCustomParameter(parameter) ? userClassOf(emitted[index]) : undefined;
    if (!held || !withoutRuleSources(engine).hasRules(held)) return [];
    const { parameters, signature } = engine.catalog.methodModel(type, found.name, handler.inputs);
    const element = parameters.find((candidate) => candidate.index === index)?.element;
    if (element && (element.allowed || cascades(element))) return [];
    return uncheckedClassWarning(`${locationOf(site)}(${signature()[index]?.name})`, held);
  });
}

/** Rules that cannot be seen do not make a missing `@Validated` an error either. */
export function unseenRules(site: HandlerSite, engine: Engine): DeclarationWarning[] {
  if (site.validated) return [];
  const emitted = (emittedMetadata(levelsOf(site.type), 'design:paramtypes', site.found.name) ?? []) as unknown[];
  return site.handler.origins.flatMap(({ index }) => {
    const type = userClassOf(emitted[index]);
    return type ? lostRulesOf(type, engine) : [];
  });
}
