// Warnings for the steps of a migration from `ValidationPipe` at which a rule or a transform would silently stop
// running.
import {
  type AdapterRules,
  type Catalog,
  type Class,
  type DeclarationWarning,
  type Engine,
  getOrCreate,
  nameOf,
  once,
  ReachQuery,
  type RuleSource,
  unique,
  userClassOf,
} from '../../../core/src/internal.js';
import { type ClientArgument, clientArgumentsOf } from '../handlers/client-arguments.js';
import { pipeShareOf } from '../handlers/pipe-share.js';
import { ownPipesOf } from '../nest-internals/own-pipes.js';
import { globalPipesOf, localPipesOf, validationPipeSettings } from '../nest-internals/pipes.js';
import { transportsOf } from '../transports/transports.js';
import { argumentsOf, type AuditedHandler } from './audited-handler.js';
import { inputDecoratorsOf } from './transformer-decorators.js';
import { ADD_VALIDATED } from './missing-validated.js';

/** Warns of an argument that has only a rule source's rules, such as class-validator's, if no pipe checks it either. */
export function unvalidatedHandler(audited: AuditedHandler, { catalog }: Engine): DeclarationWarning[] {
  const share = pipeShareOf(audited.host);
  if (catalog.sources.options.ruleSources.length === 0 || (audited.method.validated && !share)) return [];
  const isAllowed = (argument: ClientArgument): boolean =>
    catalog
      .methodModel(audited.type, audited.found.name)
      .parameters.some(({ index, element }) => index === argument.index && element.allowed);
  return argumentsLeftToPipes(audited).flatMap((argument) => {
    const held = audited.method.parameterClass(argument.index);
    if (!held) return [];
    const isReached = share?.reaches(audited.type, audited.found.name, argument);
    if (isReached) {
      const warnings = share?.replacement.warningsOf(held) ?? [];
      return warnings.length === 0 || isAllowed(argument) ? [] : warnings;
    }
    if (isAllowed(argument) || !catalog.hasRules(held) || pipesOn(audited, argument, isReached).length > 0) return [];
    return {
      code: 'unvalidated-handler',
      location: audited.method.location,
      problem: `it takes ${nameOf(held)}, whose rules neither a pipe nor @Validated runs`,
      remedy: ADD_VALIDATED,
    };
  });
}

const reachedClasses = new ReachQuery(({ type }) => (type ? [type] : []));
const adaptedClasses = new ReachQuery(({ type }, catalog) => {
  const rules = type && adapterOf(catalog)?.rulesFor(type);
  return type && Object.keys(rules?.properties ?? {}).length > 0 ? [type] : [];
});

/**
 * Warns that `reportOnly: true` stops enforcing class-validator's rules. The pipe no longer checks an argument that we
 * check.
 */
export function pipeRulesNotEnforced(audited: AuditedHandler, engine: Engine): DeclarationWarning[] {
  const { method, host } = audited;
  if (method.reportOnly !== true || !method.validated || !pipeShareOf(host)) return [];
  const lifted = argumentsOf(audited, engine).flatMap(({ element }) => adaptedClasses.beneath(engine.catalog, element));
  return unique(lifted).map((type) => ({
    code: 'pipe-rules-not-enforced',
    since: '0.3',
    location: `${method.location} (${nameOf(type)})`,
    problem: "reportOnly: true also stops enforcing this class's rules from class-validator",
    remedy:
      'Put the new rules in a group and list that in reportOnly, or give the handler @Validated({ reportOnly: false })',
  }));
}

const transformedClasses = new ReachQuery(({ type }, catalog) =>
  type && transformsOf(catalog, type, []) ? [type] : [],
);

export function transformsNotRun(audited: AuditedHandler, engine: Engine): DeclarationWarning[] {
  if (!audited.method.binds || pipeShareOf(audited.host)) return [];
  const { catalog } = engine;
  const adapter = adapterOf(catalog);
  return argumentsOf(audited, engine).flatMap(({ argument, element }) => {
    if (element.nodes.length === 0 && !userClassOf(element.emitted)) return [];
    if (element.allowed || argument.hasSchema || pipesOn(audited, argument).some(mayTransform)) return [];
    const own = [userClassOf(element.emitted) ?? []].flat();
    const bound = once(() => [...own, ...reachedClasses.beneath(catalog, element)]);
    const suspects = [
      ...own.filter((type) => transformsOf(catalog, type, [])),
      ...transformedClasses.beneath(catalog, element),
    ];
    return unique(suspects).flatMap((type) => {
      const skipped = transformsOf(catalog, type, bound());
      if (!skipped) return [];
      return {
        code: 'transforms-not-run',
        location: `${audited.method.location} (${nameOf(type)})`,
        problem: `no pipe applies class-transformer's ${skipped}, and neither does binding`,
        remedy: adapter
          ? "Drop transforms: 'external' from classValidatorRules; @Allow() on the parameter accepts it"
          : 'Add ruleSources: [classValidatorRules()], or mark a decorator that is meant for responses toPlainOnly',
      };
    });
  });
}

function adapterOf({ sources }: Catalog): RuleSource | undefined {
  return sources.options.ruleSources.find(({ name }) => name === 'class-validator');
}

/** The decorators of class-transformer's on `type` that only a pipe would apply, where the classes `bound` are bound. */
function transformsOf(catalog: Catalog, type: Class, bound: readonly Class[]): string | undefined {
  const adapter = adapterOf(catalog);
  return adapter
    ? (adapter.rulesFor(type) as AdapterRules | undefined)?.leftToPipe
    : inputDecoratorsOf(type, bound).join(', ');
}

const leftByHandler = new WeakMap<AuditedHandler, ClientArgument[]>();

/** The client's arguments that are not checked here, nor by a schema of their own. */
export function argumentsLeftToPipes(audited: AuditedHandler): ClientArgument[] {
  return getOrCreate(leftByHandler, audited, () => {
    const { type, found, host, method } = audited;
    const all = transportsOf(found.method).flatMap((transport) => clientArgumentsOf(type, found.name, transport));
    const ours = (method.validated && pipeShareOf(host)?.ours(type, found.name, all)) ?? [];
    return all.filter((argument) => !argument.hasSchema && !ours.some(({ index }) => index === argument.index));
  });
}

/** The pipes that could validate or transform the argument. Nest's parsing pipes do neither to a DTO. */
function pipesOn(
  { host: { module }, type, found }: AuditedHandler,
  argument: ClientArgument,
  hasGlobals = true,
): unknown[] {
  if (!module || argument.in === 'header') return [];
  return [
    ...(hasGlobals ? globalPipesOf(module) : []),
    ...localPipesOf(module, type, found.method),
    ...ownPipesOf(type, found.name, argument.index).general,
  ];
}

function mayTransform(pipe: unknown): boolean {
  const settings = validationPipeSettings(pipe);
  return !settings || settings.transforms || settings.whitelists;
}
