import { Valid } from '../constraints/structure/valid.js';
import type { Declared } from '../declarations/declared-type.js';
import type { DeclarationProblem } from '../errors/constraint-declaration.error.js';
import { type AnyFunction, type Class, isClass, nameOf } from '../shared/class.js';
import { once, unique } from '../shared/collections.js';
import { redefinedDefaultOf } from './default-sequence.js';
import type { CascadeNode, Element, InputParameter, MethodModel, ParameterModel, Use } from '../elements/element.js';
import { innerElements, namesGroups } from '../elements/element-queries.js';
import { declaringPrototypeOf } from '../declarations/declarations.js';
import { inherits, recordedMetadata } from '../declarations/lineage.js';
import { constrainsParameters, type MethodLevel, methodLevels } from './method-declarations.js';
import { parseParameters, restIndex, restoreParameterNames } from '../declarations/parameter-names.js';
import { userClassOf } from '../elements/resolve-cascade.js';
import { type ElementSource, resolveElement } from '../elements/resolve-element.js';
import type { Sources } from './sources.js';
import { type Complain, useOf, withoutRepeats } from '../elements/uses.js';
import { isContract, methodLevelsOf } from '../declarations/contracts.js';

export interface MethodSource {
  readonly type: Class;
  readonly name: string;
  /** Undefined unless the method is called as a handler. */
  readonly inputs: readonly InputParameter[] | undefined;
  readonly sources: Sources;
  readonly hasRules: (type: Class) => boolean;
  /** The result is checked by its constraints alone. */
  readonly waivesResultType: boolean;
}

/** Merges what a class and its ancestors say of one method. */
export function buildMethodModel(request: MethodSource): MethodModel {
  const { type, name, inputs = [], sources } = request;
  const location = (): string => `${nameOf(type)}.${name}`;
  const problems: DeclarationProblem[] = [];
  const complain: Complain = (problem, remedy) =>
    problems.push({ code: 'invalid-declaration', location: location(), problem, remedy });

  const levels = methodLevels(type, name, sources, complain);
  const emitted = (key: string): unknown => recordedMetadata(methodLevelsOf(type), key, name);
  const parameterTypes = (emitted('design:paramtypes') ?? []) as readonly unknown[];
  const declared = sources.options.projectTypes?.methodOf(type, name);
  const count = Math.max(parameterTypes.length, ...levels.map((level) => level.parameters.length));
  const source = declaringSource(levels, name, count);
  const signature = once(() =>
    signatureOf(request, levels, source, Math.max(count, ...inputs.map(({ index }) => index + 1))),
  );

  if (!levels.some((level) => level.source) && !isContract(type)) complain('there is no such method', 'Check the name');
  if (!sources.options.allowOverridingParameterConstraints) checkOverrides(levels, complain);

  const rest = source ? restIndex(source) : -1;
  const parameters: ParameterModel[] = [];
  for (let index = 0; index < count || inputs.some((input) => input.index >= index); index++) {
    const uses = withoutRepeats(levels.map((level) => level.parameters[index] ?? []));
    const input = inputs.find((candidate) => candidate.index === index);
    if (uses.length === 0 && !input) continue;
    const place = (): string => `${location()}(${signature()[index]?.name})`;
    const element = parameterElement(request, input, {
      location: place,
      holds: 'value',
      uses,
      emitted: index === rest ? Array : parameterTypes[index],
      declared: enforced(declared?.parameters[index], uses, input),
    });
    if (cascadesIntoObservable(element)) problems.push(constrainedStream(element));
    parameters.push({ index, rest: index === rest, provenance: input ? 'input' : 'application', element });
  }

  const crossParameter = resolveElement({
    location,
    holds: 'arguments',
    uses: withoutRepeats(levels.map((level) => level.crossParameter)),
  });
  for (const field of fieldsOf(crossParameter)) {
    if (signature().some((parameter) => parameter.name === field || parameter.realName === field)) continue;
    const known = signature().map((parameter) => parameter.name);
    complain(
      `a cross-field rule names "${field}", which is not a parameter`,
      `Use one of ${known.join(', ')}, or add @Named`,
    );
  }

  const onResult = withoutRepeats(levels.map((level) => level.returns));
  const returns = resolveElement({
    location: () => `${location()} (return value)`,
    holds: 'value',
    uses: onResult,
    declared: request.waivesResultType ? undefined : enforced(declared?.returns, onResult),
    emitted: unlessDeferred(emitted('design:returntype')),
  });
  const isGrouped = [...parameters.map(({ element }) => element), crossParameter, returns].some(namesGroups);
  const redefined = isGrouped ? redefinedDefaultOf(type, sources) : undefined;
  problems.push(...(redefined?.problems ?? []));
  if (typeof redefined?.sequence?.steps === 'function') {
    complain(
      'its constraints name groups, but a default group sequence that is a function cannot apply to a method',
      'List the steps, or choose the groups with @Validated({ groups })',
    );
  }
  return {
    type,
    name,
    parameters,
    crossParameter,
    returns,
    resultProvenance: request.inputs ? 'result' : 'application',
    defaultSequence: redefined?.sequence,
    signature,
    problems,
  };
}

/** The parameters that hold a client's input. */
export function inputElementsOf({ parameters }: MethodModel): Element[] {
  return parameters.flatMap(({ provenance, element }) => (provenance === 'input' ? element : []));
}

/** The function that the parameter constraints were written for: an override may be a mere `(...args)`. */
function declaringSource(levels: readonly MethodLevel[], name: string, count: number): AnyFunction | undefined {
  const declaring = levels.findLastIndex(constrainsParameters);
  const hasSource = ({ source }: MethodLevel): boolean => source !== undefined;
  // An abstract method has no source, so that of its implementation names the parameters.
  const level = (declaring < 0 ? levels : levels.slice(0, declaring + 1)).findLast(hasSource) ?? levels.find(hasSource);
  const rest = level?.source ? restIndex(level.source) : -1;
  if (!level?.source || rest < 0) return level?.source;
  // A function with a rest parameter may be another decorator's wrapper. It counts as the written method if our
  // decorators saw it, or if it has the method's name.
  const [head = ''] = String(level.source).split('(', 1);
  const isWritten = declaringPrototypeOf(level.source) !== undefined || head.includes(name);
  return isWritten && rest >= count - 1 && !/^(async\s*)?function\b/.test(head) ? level.source : undefined;
}

function signatureOf(
  { type, name, sources }: MethodSource,
  levels: readonly MethodLevel[],
  source: AnyFunction | undefined,
  count: number,
): ReturnType<MethodModel['signature']> {
  const declaredNames = source && declaredNamesOf(source, levels, name, sources);
  if (declaredNames) restoreParameterNames(source, declaredNames);
  const written = source ? parseParameters(source) : [];
  const running = levels.findLast((level) => level.source)?.source;
  const provided =
    source && sources.options.parameterNameProvider.getParameterNames(source, { type, methodName: name });
  return Array.from({ length: Math.max(count, written.length) }, (_, index) => ({
    name: levels.findLast((level) => level.names.has(index))?.names.get(index) ?? provided?.[index] ?? `arg${index}`,
    realName: written[index]?.name,
    hasDefault: (running && parseParameters(running)[index]?.hasDefault) ?? false,
  }));
}

/** The table's names for one implementation of a method. A class that is not exported has them in a subclass's entry. */
function declaredNamesOf(
  source: AnyFunction,
  levels: readonly MethodLevel[],
  name: string,
  { options: { projectTypes } }: Sources,
): readonly string[] | undefined {
  if (!projectTypes) return undefined;
  const isAbove = (ancestor: object, prototype: object): boolean =>
    Object.prototype.isPrototypeOf.call(ancestor, prototype);
  const owner = (levels.find((level) => level.source === source) as MethodLevel).prototype;
  const overridden = unique(levels.flatMap((level) => (isAbove(level.prototype, owner) ? (level.source ?? []) : [])));
  return levels
    .filter(({ prototype }) => prototype === owner || isAbove(owner, prototype))
    .map(({ prototype }) => projectTypes.parameterNamesOf(prototype, name)?.[overridden.length])
    .find(Boolean);
}

/** `Allow` and `Sensitive` demand nothing of a value. */
function isMarker({ definition: { role } }: Use): boolean {
  return role === 'sensitive' || role === 'allow';
}

function checkOverrides(levels: readonly MethodLevel[], complain: Complain): void {
  const demandsSomething = ({ parameters, crossParameter }: MethodLevel): boolean =>
    [...parameters.flat(), ...crossParameter].some((use) => use && !isMarker(use));
  const owners = levels.filter(demandsSomething).map((level) => level.prototype.constructor as Class);
  for (const owner of owners) {
    const ancestor = owners.find((other) => other !== owner && inherits(owner, other));
    if (!ancestor) continue;
    complain(
      `${nameOf(owner)} adds parameter constraints to those of ${nameOf(ancestor)}, whose callers would not expect them`,
      'Declare them in one class, or set allowOverridingParameterConstraints',
    );
  }
}

/** A declared type counts on a client's input that is bound, and on whatever has a constraint. */
function enforced(declared: Declared | undefined, uses: readonly Use[], input?: InputParameter): Declared | undefined {
  const isConstrained = uses.some((use) => !isMarker(use));
  const isBound =
    input !== undefined &&
    (input.source !== 'unbound' || input.afterPipes !== undefined || declared?.type.kind === 'class');
  return isConstrained || isBound ? declared : undefined;
}

function parameterElement(
  { type, hasRules }: MethodSource,
  input: InputParameter | undefined,
  source: ElementSource,
): Element {
  const element = resolveElement(source);
  if (!input?.cascade) return element;

  const held = userClassOf(element.emitted);
  // For partial input the declared type's cascade does not count, since it would require every property.
  const counts = (node: CascadeNode): boolean => node.classRules && !(input.partial && node.use?.fromType);
  const isExplicit = element.allowed || element.nodes.some((node) => node.kind === 'cascade' && counts(node));
  const cascading =
    held && !isExplicit && hasRules(held)
      ? resolveElement({
          ...source,
          uses: [...source.uses, useOf(input.partial ? Valid({ partial: true }) : Valid(), type.prototype as object)],
        })
      : element;
  const isStructured = cascading.nodes.some((node) => node.kind === 'cascade' || node.kind === 'container');
  const mayBeAbsent = element.declared?.optional === true || element.declared?.nullable === true;
  return { ...cascading, required: input.required && isStructured && !mayBeAbsent };
}

/**
 * Whether a cascade would check an Observable itself. That would pass wrongly, as an object with none of the class's
 * properties.
 */
function cascadesIntoObservable({ emitted, nodes }: Element): boolean {
  const isObservable = isClass(emitted) && ['subscribe', 'pipe'].every((key) => key in (emitted.prototype as object));
  return isObservable && nodes.some((node) => node.kind === 'cascade' && node.type !== emitted);
}

export function constrainedStream(parameter: Element): DeclarationProblem {
  return {
    code: 'never-runs',
    location: parameter.location(),
    problem: 'it is a stream, and its constraints would not run on the messages',
    remedy: 'Pass each message to a @Validated method that has those constraints',
  };
}

function fieldsOf(element: Element): string[] {
  return element.nodes.flatMap((node) =>
    node.kind === 'check'
      ? (node.use.definition.fields?.(node.use.params) ?? [])
      : innerElements(node).flatMap(fieldsOf),
  );
}

/** The emitted type, unless it is a promise or a stream, whose type says nothing of the values that are checked. */
function unlessDeferred(emitted: unknown): unknown {
  const isDeferred =
    isClass(emitted) && ['then', 'subscribe'].some((member) => member in (emitted.prototype as object));
  return isDeferred ? undefined : emitted;
}
