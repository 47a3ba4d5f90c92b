import type TS from 'typescript';
import { packageOf } from '../compiler/packages.js';
import { decoratorsOn } from '../compiler/syntax.js';
import { ts } from '../compiler/typescript.js';
import type { Decorators, Marks } from './decorators.js';
import { ancestryOf, memberDeclarationsOf, hasSymbolKey } from './members.js';
import { declaredTypesOf, type Slot, slotOf } from './slot.js';

/** A property, a parameter or a result whose type is to be enforced. */
export interface CheckedElement {
  /** Such as `Order.lines`, for messages. */
  readonly name: string;
  readonly node: TS.Node;
  readonly slot: Slot;
  readonly hasDefault: boolean;
  readonly constraints: readonly TS.Expression[];
  /** If true, a type that cannot be enforced is not an error. */
  readonly isAllowed: boolean;
  /** A parameter that holds what a client sent. */
  readonly isInput?: boolean;
}

/** A parameter or result that is not checked is undefined. */
export interface AnalysedMethod {
  readonly name: string;
  readonly parameters: readonly (CheckedElement | undefined)[];
  readonly returns: CheckedElement | undefined;
  /** A handler's annotated return type, which describes its result whether or not that is checked. */
  readonly result?: Slot;
}

export const expressionsOn = (nodes: readonly TS.Node[]): TS.Expression[] =>
  nodes.flatMap(decoratorsOn).map(({ expression }) => expression);

/** Decides which parameters and results of a class are checked. */
export class Methods {
  constructor(
    private readonly checker: TS.TypeChecker,
    private readonly decorators: Decorators,
  ) {}

  of(className: string, type: TS.Type, lineage: readonly TS.ClassLikeDeclaration[]): AnalysedMethod[] {
    const ofClass = this.decorators.on(lineage);
    const nearest = lineage.map((link) => this.decorators.on([link])).find(hasValidatedOrSkip);
    return type.getProperties().flatMap((member) => {
      const declarations = memberDeclarationsOf(member, lineage).filter(ts.isMethodDeclaration);
      const isDecorated = declarations.some(
        (method) => [method, ...method.parameters].flatMap(decoratorsOn).length > 0,
      );
      // Generated gRPC code makes handlers of undecorated methods, with a decorator on the class.
      const mayBeHandler = ofClass.has('payloadFirst') && declarations.length > 0;
      if (hasSymbolKey(member) || !(isDecorated || mayBeHandler)) return [];
      const own = this.decorators.on(member.declarations ?? []);
      const isSkipped = (hasValidatedOrSkip(own) ? own : nearest)?.has('skipped');
      const method = isSkipped ? undefined : this.read(className, member, declarations, mayBeHandler);
      if (!method) return [];
      const marks = this.decorators.on(declarations);
      const isHandler = mayBeHandler || ofClass.has('hasHandlers') || marks.has('nest') || marks.has('payloadFirst');
      return isHandler && declarations.some(({ type }) => type) ? method : { ...method, result: undefined };
    });
  }

  private read(
    className: string,
    member: TS.Symbol,
    declarations: readonly TS.MethodDeclaration[],
    mayBeHandler: boolean,
  ): AnalysedMethod | undefined {
    const { checker, decorators } = this;
    const implementation = declarations.find(({ body }) => body) ?? (declarations[0] as TS.MethodDeclaration);
    const [only, ...overloads] = checker.getTypeOfSymbol(member).getNonNullableType().getCallSignatures();
    const isOverloaded = overloads.length > 0 || (member.declarations ?? []).length > 1;
    const signature = isOverloaded ? checker.getSignatureFromDeclaration(implementation) : only;
    if (!signature) return undefined;
    const name = `${className}.${member.name}`;
    const payloadIndex = this.payloadIndexOf(declarations);

    const parameters = signature.parameters.map((symbol, index): CheckedElement | undefined => {
      const nodes = declarations.flatMap((method) => method.parameters[index] ?? []);
      const node = (symbol.valueDeclaration as TS.ParameterDeclaration | undefined) ?? implementation;
      const marks = decorators.on(nodes);
      const isChecked = marks.has('input') || marks.has('demand') || index === payloadIndex;
      // `ValidJob` checks the class that it names, so the parameter's own type is ignored.
      const isJob = !isChecked && marks.has('cascade');
      if (!isChecked && !isJob && !(mayBeHandler && index === 0)) return undefined;
      const types = isJob ? [checker.getAnyType()] : declaredTypesOf(checker, symbol);
      if (!marks.has('demand') && types.some((type) => this.itemOf(type))) return undefined;
      return {
        name: `${name}(${ts.isIdentifier(node.name) ? node.name.text : `arg${index}`})`,
        node,
        slot: slotOf(checker, types, node.questionToken !== undefined),
        hasDefault: ts.isParameter(node) && node.initializer !== undefined,
        constraints: expressionsOn(nodes),
        isAllowed: marks.has('allow') || !isChecked,
        isInput: marks.has('input') || index === payloadIndex || !isChecked,
      };
    });

    const result = slotOf(checker, this.valuesOf(signature.getReturnType()));
    const returnsDecorators = expressionsOn(declarations).filter((expression) =>
      decorators.of(expression).has('returns'),
    );
    const constraints = returnsDecorators.filter(ts.isCallExpression).flatMap((call) => [...call.arguments]);
    const onlyMarks = (expression: TS.Expression): boolean =>
      decorators.of(expression).has('constraint') && !decorators.of(expression).has('demand');
    const isCheckedByReturns =
      returnsDecorators.length > 0 && !(constraints.length > 0 && constraints.every(onlyMarks));
    if (!isCheckedByReturns && !decorators.on(declarations).has('demand')) {
      return { name: member.name, parameters, returns: undefined, result };
    }
    const returns = {
      name: `The result of ${name}`,
      node: implementation,
      slot: result,
      hasDefault: false,
      constraints,
      // Without `@Returns`, a result that cannot be checked is not an error. A constraint directly on the method may be
      // about its arguments.
      isAllowed:
        !isCheckedByReturns ||
        [...returnsDecorators, ...constraints].some((expression) => decorators.of(expression).has('allow')),
    };
    return { name: member.name, parameters, returns, result };
  }

  /** The position at which Nest passes the payload, if the handler's decorators do not place it. */
  private payloadIndexOf(declarations: readonly TS.MethodDeclaration[]): number | undefined {
    const marks = this.decorators.on(declarations);
    const index = marks.has('payloadFirst') ? 0 : marks.has('payloadSecond') ? 1 : undefined;
    if (index === undefined) return undefined;
    const isPlaced = this.decorators.on(declarations.flatMap(({ parameters }) => [...parameters])).has('nest');
    const isTaken = declarations.some(({ parameters }) => expressionsOn(parameters.slice(index, index + 1)).length > 0);
    return isPlaced || isTaken ? undefined : index;
  }

  /** What a result gives: itself, or what it resolves to, emits or yields. */
  private valuesOf(result: TS.Type): TS.Type[] {
    const awaited = this.checker.getAwaitedType(result) ?? result;
    return (awaited.isUnion() ? awaited.types : [awaited]).map((type) => this.itemOf(type) ?? type);
  }

  private itemOf(type: TS.Type): TS.Type | undefined {
    const isStream = ({ symbol }: TS.Type): boolean =>
      symbol?.name === 'Observable'
        ? packageOf(symbol) === 'rxjs'
        : /^Async(Generator|Iterable|IterableIterator)$/.test(symbol?.name ?? '');
    const ancestry = ancestryOf(this.checker, type);
    if (!ancestry.some(isStream)) return undefined;
    const argumentOf = (link: TS.Type): TS.Type | undefined =>
      (link as Partial<TS.TypeReference>).target && this.checker.getTypeArguments(link as TS.TypeReference)[0];
    const generic = ancestry.find((link) => (link as Partial<TS.TypeReference>).target?.typeParameters?.length);
    return (generic && argumentOf(generic)) ?? this.checker.getAnyType();
  }
}

const hasValidatedOrSkip = (marks: Marks): boolean => marks.has('validated') || marks.has('skipped');
