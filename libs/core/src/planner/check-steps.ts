import { js } from '../codegen/code.js';
import { inlineTypeTests } from '../codegen/type-tests.js';
import { validatorReferenceOf } from '../constraints/structure/validators.js';
import type { Rule } from '../messages/rule.js';
import type { PathSegment } from '../messages/violation.js';
import type { ParameterSignature, Use } from '../elements/element.js';
import { unwrapValue } from '../elements/value-classes.js';
import { isObject, type CheckedType, valueTypes } from '../shared/value-types.js';
import { always, type CallStep, type Gate, type TestStep } from '../plan/plan.js';
import type { PlanScope } from './scope.js';

/** What the steps of one element have in common. */
export interface ElementContext {
  readonly scope: PlanScope;
  readonly location: () => string;
  readonly ruleOf: (use: Use) => Rule;
  /** Set where the value is the argument array. */
  readonly signature: readonly ParameterSignature[] | undefined;
  /** Set where the value is an object whose properties the client knows by other names. */
  readonly renames?: CallStep['renames'];
}

export function typeStep(use: Use, context: ElementContext): TestStep {
  const type = use.params.expected as CheckedType;
  const { test } = valueTypes[type];
  const inline = inlineTypeTests[type];
  const rule = context.ruleOf(use);
  return {
    kind: 'test',
    onNull: false,
    when: use.when,
    rule,
    test,
    inline: inline && (({ value }) => inline(value)),
    type,
  };
}

/** Reports `rule` whatever the value. */
export function failingStep(rule: Rule): TestStep {
  return { ...always, kind: 'test', rule, test: () => false, inline: () => js`false`, type: undefined };
}

/** The steps of a constraint's own check, each with the gate that it must wait behind. */
export function checkSteps(written: Use, context: ElementContext): [TestStep | CallStep, Gate | undefined][] {
  const fields = written.definition.fields?.(written.params);
  const { renames } = context;
  // A rule across fields is given the names that the client knows, so that its paths and its messages have them.
  const isRenamed = fields?.some((field) => renames?.has(field)) === true;
  const names = fields?.map((field) => renames?.get(field) ?? field);
  const use = isRenamed ? { ...written, params: Object.freeze({ ...written.params, fields: names }) } : written;
  const { definition, params, when } = use;
  const { test, inline, isValid, builtIn, runsUserCode, accepts, validatesNull: onNull = false } = definition;
  const rule = context.ruleOf(use);
  if (test && !(fields && (context.signature || isRenamed))) {
    const inlined: TestStep['inline'] = inline && ((scope) => inline(params, scope));
    return [
      [
        {
          kind: 'test',
          onNull,
          onlyOnNull: definition.onlyNullFails,
          when,
          rule,
          test: test(params),
          inline: inlined,
          type: undefined,
        },
        undefined,
      ],
    ];
  }
  const call: CallStep = {
    kind: 'call',
    onNull,
    when,
    rule,
    use: test ? { ...use, definition: { ...definition, isValid: test(params) } } : use,
    params,
    validator: undefined,
    accepts: accepts && !builtIn ? (value) => accepts.some((type) => valueTypes[type].test(value)) : undefined,
    view: fields && names && fieldsView(fields, names, context),
    renames: context.signature ? renamesOf(context.signature) : isRenamed ? undefined : renames,
    groups: Object.freeze([...context.scope.selection.active]),
    location: context.location,
  };
  const validator = validatorReferenceOf(definition);
  const steps: [CallStep, Gate | undefined][] = [];
  if (isValid || test) steps.push([call, !builtIn || runsUserCode ? 'wellFormed' : undefined]);
  if (validator) steps.push([{ ...call, validator }, 'builtIns']);
  return steps;
}

/** What a cross-field constraint reads, where that is not the value itself: each of `fields` under its name. */
function fieldsView(
  fields: readonly string[],
  names: readonly string[],
  { signature, scope }: ElementContext,
): CallStep['view'] {
  const { valueClasses } = scope.planning.catalog;
  const named = signature && argumentsView(fields, signature);
  if (valueClasses.length === 0 && fields.every((field, index) => field === names[index])) return named;
  return (value) => {
    const owner = named ? named(value) : value;
    if (!isObject(owner)) return owner;
    return Object.fromEntries(
      fields.map((field, index) => [names[index], unwrapValue(valueClasses, Reflect.get(owner, field))]),
    );
  };
}

function argumentsView(fields: readonly string[], signature: readonly ParameterSignature[]): CallStep['view'] {
  const positionOf = (field: string): number => {
    const named = signature.findIndex(({ name }) => name === field);
    return named >= 0 ? named : signature.findIndex(({ realName }) => realName === field);
  };
  const positions = fields.map((field) => [field, positionOf(field)] as const);
  return (args) => Object.fromEntries(positions.map(([field, index]) => [field, (args as unknown[])[index]]));
}

function renamesOf(signature: readonly ParameterSignature[]): ReadonlyMap<PathSegment, string> {
  return new Map<PathSegment, string>([
    ...signature.map(({ name, realName }) => [realName ?? name, name] as const),
    ...signature.map(({ name }) => [name, name] as const),
    ...signature.map(({ name }, index) => [index, name] as const),
  ]);
}
