import type TS from 'typescript';
import { definitionOf } from '../../../core/src/internal.js';
import { packageOf } from '../compiler/packages.js';
import { symbolAt, valueAt } from '../compiler/syntax.js';
import { ts } from '../compiler/typescript.js';
import * as core from './libraries/core-exports.js';
import type { TypeShape, Shapes } from './shapes/shapes.js';
import type { Slot } from './slot.js';
import { packageName } from '../compiler/table-file.js';

/** The value types, as `accepts` names them, that a value of this shape may count as. Undefined means any. */
export function valueTypesOf(shape: TypeShape): readonly string[] | undefined {
  const kind = shape.kind === 'literal' ? typeof shape.value : shape.kind;
  if (kind === 'number') return ['number', 'integer'];
  if (['string', 'boolean', 'bigint', 'date'].includes(kind)) return [kind];
  // A class may be a value type, which constraints see unwrapped.
  if (['any', 'class', 'unenforceable'].includes(kind)) return undefined;
  // A constraint that accepts an array takes the other collections and records too.
  return kind === 'object' || kind === 'map' ? ['array', 'object'] : ['array'];
}

const typeConstraints = [
  core.IsString,
  core.IsNumber,
  core.IsInteger,
  core.IsBoolean,
  core.IsDate,
  core.IsArray,
  core.IsObject,
];

function acceptedByBuiltIn(name: string): readonly string[] | undefined {
  const factory: unknown = Reflect.get(core, name);
  if (factory === core.Each || factory === core.Keys) return ['array'];
  const expected = typeConstraints.find((candidate) => candidate === factory)?.().params.expected;
  return expected ? [expected as string] : definitionOf(factory)?.accepts;
}

/** Finds the constraints that no value of an element's type can pass. */
export class ConstraintFit {
  constructor(
    private readonly checker: TS.TypeChecker,
    private readonly shapes: Shapes,
  ) {}

  /** The first constraint at or within `expression` that refuses the whole slot, and the slot that it applies to. */
  misfitIn(expression: TS.Expression, slot: Slot): { name: string; slot: Slot } | undefined {
    const symbol = ts.isCallExpression(expression) && symbolAt(this.checker, expression.expression);
    if (!symbol || slot.alternatives.length === 0) return undefined;
    const shapes = slot.alternatives.map((type) => this.shapes.of(type));
    const fits = (accepted: readonly string[]): boolean =>
      shapes.some((shape) => valueTypesOf(shape)?.some((type) => accepted.includes(type)) ?? true);
    if (!this.demandsOf(symbol).every(fits)) return { name: symbol.name, slot };

    const [shape] = shapes;
    if (symbol.name !== 'Each' || packageOf(symbol) !== packageName || !shape || shapes.length > 1) return undefined;
    const member = 'member' in shape ? shape.member : shape.kind === 'object' ? shape.otherKeys?.slot : undefined;
    return member && expression.arguments.map((argument) => this.misfitIn(argument, member)).find(Boolean);
  }

  /**
   * For each test that a constraint runs, the types that it accepts. For a user's constraint they are read from the
   * literal `accepts` and `composedOf` of its definition.
   */
  private demandsOf(symbol: TS.Symbol): (readonly string[])[] {
    const builtIn = packageOf(symbol) === packageName ? acceptedByBuiltIn(symbol.name) : undefined;
    if (builtIn) return [builtIn];
    const source = symbol.valueDeclaration;
    const call = source && ts.isVariableDeclaration(source) ? source.initializer : undefined;
    if (!call || !ts.isCallExpression(call)) return [];
    if (symbolAt(this.checker, call.expression)?.name !== 'defineConstraint') return [];
    const [accepts, parts = []] = ['accepts', 'composedOf'].map((key) => {
      const list = valueAt(call.arguments[0], key);
      return list && ts.isArrayLiteralExpression(list) ? [...list.elements] : undefined;
    });
    const ofParts = parts.filter(ts.isCallExpression).flatMap((part) => {
      const factory = symbolAt(this.checker, part.expression);
      return factory && factory !== symbol ? this.demandsOf(factory) : [];
    });
    return accepts?.every(ts.isStringLiteral) ? [accepts.map(({ text }) => text), ...ofParts] : ofParts;
  }
}
