import type TS from 'typescript';
import { packageOf } from '../compiler/packages.js';
import { decoratorsOn, findNodes, symbolAt } from '../compiler/syntax.js';
import { ts } from '../compiler/typescript.js';
import { packageName } from '../compiler/table-file.js';

/** What a decorator says about the class, member or parameter that it is on. */
export type Mark =
  | 'constraint'
  /** A constraint that demands something, as `Allow` and `Sensitive` do not. */
  | 'demand'
  | 'allow'
  | 'sensitive'
  | 'cascade'
  | 'returns'
  | 'validated'
  | 'skipped'
  | 'hasHandlers'
  /** A parameter that holds what the client sent. */
  | 'input'
  /** A handler that gets its payload at this position, unless one of Nest's decorators places it. */
  | 'payloadFirst'
  | 'payloadSecond'
  | 'nest'
  | 'relation'
  | 'classValidator';

const known: Readonly<Record<string, Partial<Record<Mark, readonly string[]>>>> = {
  [packageName]: {
    allow: ['Allow'],
    sensitive: ['Sensitive'],
    cascade: ['Valid', 'ValidJob'],
    returns: ['Returns'],
    validated: ['Validated'],
    skipped: ['SkipValidation'],
  },
  '@nestjs/common': {
    hasHandlers: ['Controller'],
    input: ['Body', 'Query', 'Param', 'Headers', 'HostParam', 'Cookies', 'SignedCookies'],
  },
  '@nestjs/microservices': { input: ['Payload'], payloadFirst: ['MessagePattern', 'EventPattern', 'GrpcMethod'] },
  '@nestjs/websockets': {
    hasHandlers: ['WebSocketGateway'],
    input: ['MessageBody'],
    payloadSecond: ['SubscribeMessage'],
  },
  '@nestjs/graphql': { hasHandlers: ['Resolver'], input: ['Args'] },
  typeorm: { relation: ['OneToOne', 'OneToMany', 'ManyToOne', 'ManyToMany', 'TreeParent', 'TreeChildren'] },
  '@golevelup/nestjs-rabbitmq': { input: ['RabbitPayload'], payloadFirst: ['RabbitSubscribe', 'RabbitRPC'] },
};

export type Marks = ReadonlySet<Mark>;

/** Recognises decorators by their symbol, and a project's own by their type and by the decorators that they apply. */
export class Decorators {
  private readonly bySymbol = new Map<TS.Symbol, Set<Mark>>();

  constructor(private readonly checker: TS.TypeChecker) {}

  on(nodes: readonly TS.Node[]): Marks {
    const marksOf = ({ expression }: TS.Decorator): Marks =>
      ts.isCallExpression(expression) && symbolAt(this.checker, expression.expression)?.name === 'applyDecorators'
        ? this.within(expression)
        : this.of(expression);
    return new Set(nodes.flatMap(decoratorsOn).flatMap((decorator) => [...marksOf(decorator)]));
  }

  /** The marks of a decorator, or of a factory's call. */
  of(expression: TS.Expression): Marks {
    const symbol = symbolAt(this.checker, ts.isCallExpression(expression) ? expression.expression : expression);
    if (symbol) return this.bySymbol.get(symbol) ?? this.learn(symbol);
    return new Set(this.isConstraint(this.checker.getTypeAtLocation(expression)) ? ['constraint', 'demand'] : []);
  }

  /** The marks of the calls at or beneath a node, such as the arguments of `applyDecorators` and `Returns`. */
  within(node: TS.Node): Marks {
    // A constraint's arguments are skipped. In `Each(Allow())`, the `Allow` is about the members and not the list.
    const enters = (inner: TS.Node): boolean =>
      !ts.isClassLike(inner) && !(ts.isCallExpression(inner) && this.of(inner).has('constraint'));
    const calls = findNodes(node, ts.isCallExpression, enters);
    const values = calls.flatMap((call) => (enters(call) ? call.arguments.filter(ts.isIdentifier) : []));
    return new Set([...calls, ...values].flatMap((expression) => [...this.of(expression)]));
  }

  private learn(symbol: TS.Symbol): Marks {
    const marks = new Set<Mark>();
    this.bySymbol.set(symbol, marks);
    const type = this.checker.getTypeOfSymbol(symbol);
    const results = type.getCallSignatures().map((signature) => signature.getReturnType());
    if ([type, ...results].some((candidate) => this.isConstraint(candidate))) marks.add('constraint');

    const origin = packageOf(symbol);
    if (origin.startsWith('@nestjs/') && symbol.name !== 'createParamDecorator') marks.add('nest');
    if (origin === 'class-validator') marks.add('classValidator');
    const listed = Object.entries(known[origin] ?? {}).find(([, names]) => names.includes(symbol.name));
    if (marks.has('constraint') && listed?.[0] !== 'allow' && listed?.[0] !== 'sensitive') marks.add('demand');
    if (listed) return marks.add(listed[0] as Mark);

    const source = symbol.valueDeclaration;
    if (!source || source.getSourceFile().isDeclarationFile) return marks;
    for (const mark of this.within(source)) marks.add(mark);
    const alias = ts.isVariableDeclaration(source) ? source.initializer : undefined;
    if (alias && ts.isIdentifier(alias)) for (const mark of this.of(alias)) marks.add(mark);
    return marks;
  }

  private isConstraint(type: TS.Type): boolean {
    const member = type.getProperty('payload');
    const owner = member?.declarations?.[0]?.parent;
    if (!member || !owner || !ts.isInterfaceDeclaration(owner)) return false;
    return owner.name.text === 'Constraint' && packageOf(member) === packageName;
  }
}
