import type TS from 'typescript';
import { getOrCreate } from '../../../../core/src/internal.js';
import { isOwnFile } from '../../compiler/syntax.js';
import { ts } from '../../compiler/typescript.js';
import { isWorkspaceDeclaration } from '../../compiler/workspace.js';
import type { ClassLocator } from '../class-locator.js';
import type { Libraries } from '../libraries/libraries.js';
import { isMongooseDocument, isMongooseMember, mongooseBuiltInOf } from '../libraries/mongoose.js';
import { ancestryOf, isBehaviour, isCallable, isMethod, isNonPublicMember, lineageOf } from '../members.js';
import { type Slot, slotOf } from '../slot.js';
import { isDataInBrand, looksLikeBrand } from './brands.js';
import { otherKeysProperty, typePropertiesOf, type TypeProperty } from './properties.js';
import { isNarrowerThanString, type TemplateEntry, templateOf } from './templates.js';

export type Literal = string | number | bigint | boolean;

export interface ObjectTypeShape {
  readonly kind: 'object';
  readonly name?: string;
  readonly properties: readonly TypeProperty[];
  /** All its index signatures as one. */
  readonly otherKeys?: TypeProperty;
  /** Each index signature, the widest last. Absent if no signature is narrower than `string`. */
  readonly patterns?: readonly { readonly key: TemplateEntry; readonly member: Slot }[];
}

export interface ClassTypeShape {
  readonly kind: 'class';
  readonly symbol: TS.Symbol;
  /**
   * Undefined for a class that is more than data: a library's class with methods or private members, or a collection.
   */
  readonly properties: readonly TypeProperty[] | undefined;
  readonly hasTypeArguments: boolean;
  /** The class is in the project's sources, so its problems can be reported and allowed there. */
  readonly isOwn: boolean;
}

/** One level of a type that is not a union. */
export type TypeShape =
  | { readonly kind: 'string'; readonly template?: TemplateEntry }
  | { readonly kind: 'any' | 'number' | 'boolean' | 'bigint' | 'date' }
  | { readonly kind: 'literal'; readonly value: Literal }
  | { readonly kind: 'array' | 'set'; readonly member: Slot }
  | { readonly kind: 'map'; readonly key: Slot; readonly member: Slot }
  | { readonly kind: 'tuple'; readonly members: readonly Slot[]; readonly rest?: Slot }
  | ObjectTypeShape
  | ClassTypeShape
  | { readonly kind: 'unenforceable'; readonly reason: string; readonly remedy?: string };

const unenforceable = (reason: string): TypeShape => ({ kind: 'unenforceable', reason });

const builtInScalars = new Map(
  Object.entries({
    Date: 'date',
    String: 'string',
    Number: 'number',
    Boolean: 'boolean',
    BigInt: 'bigint',
    Object: 'any',
  } as const),
);
const builtInContainers = new Set(['Array', 'ReadonlyArray', 'Set', 'ReadonlySet', 'Map', 'ReadonlyMap']);

/** Asks the checker what a type is. */
export class Shapes {
  private readonly checker: TS.TypeChecker;
  private readonly known = new Map<TS.Type, TypeShape>();

  constructor(
    private readonly program: TS.Program,
    private readonly locator: ClassLocator,
    private readonly libraries: Libraries,
  ) {
    this.checker = program.getTypeChecker();
  }

  of(type: TS.Type): TypeShape {
    return getOrCreate(this.known, type, () => this.primitive(type) ?? this.composite(type));
  }

  /**
   * The shape by which a result is described. Unlike `of`, it gives the fields of a class that cannot be imported, and
   * of an interface that has methods.
   */
  looseShapeOf(type: TS.Type): TypeShape {
    const shape = this.of(type);
    if (shape.kind !== 'unenforceable') return shape;
    const symbol = type.getSymbol();
    const isOwnObject = (node: TS.Declaration): boolean =>
      (ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeLiteralNode(node)) &&
      isOwnFile(this.program, node.getSourceFile());
    if (!symbol?.declarations?.some(isOwnObject)) return { kind: 'any' };
    const properties = typePropertiesOf(this.checker, this.libraries, type, lineageOf(this.checker, type)).filter(
      ({ declarations }) => !declarations.some(ts.isMethodSignature),
    );
    return { kind: 'object', name: symbol.flags & ts.SymbolFlags.TypeLiteral ? undefined : symbol.name, properties };
  }

  private slot(type: TS.Type | undefined, isOptional = false): Slot {
    return slotOf(this.checker, [type ?? this.checker.getAnyType()], isOptional);
  }

  private primitive(type: TS.Type): TypeShape | undefined {
    const { flags } = type;
    const { TypeFlags } = ts;
    // The checker turns a name that it cannot resolve into an `any` of its own.
    if ((type as { intrinsicName?: string }).intrinsicName?.match(/^(error|unresolved)$/)) {
      return { kind: 'unenforceable', reason: 'does not resolve', remedy: 'Fix its name or its import' };
    }
    if (flags & (TypeFlags.Any | TypeFlags.Unknown)) return { kind: 'any' };
    if (type.isLiteral()) {
      const { value } = type;
      const isBig = typeof value === 'object';
      return { kind: 'literal', value: isBig ? BigInt(`${value.negative ? '-' : ''}${value.base10Value}`) : value };
    }
    if (flags & TypeFlags.BooleanLiteral) return { kind: 'literal', value: this.checker.typeToString(type) === 'true' };
    if (flags & TypeFlags.Enum) return unenforceable('is an enum whose values are not known until it runs');
    if (flags & TypeFlags.StringLike) {
      const template = templateOf(type);
      return isNarrowerThanString(template) ? { kind: 'string', template } : { kind: 'string' };
    }
    if (flags & TypeFlags.Number) return { kind: 'number' };
    if (flags & TypeFlags.BigInt) return { kind: 'bigint' };
    if (flags & TypeFlags.ESSymbolLike) return unenforceable('is a symbol');
    if (flags & TypeFlags.NonPrimitive) {
      return {
        kind: 'object',
        properties: [],
        otherKeys: otherKeysProperty(this.libraries, type, this.slot(undefined), []),
      };
    }
    return undefined;
  }

  private composite(type: TS.Type): TypeShape {
    if (isCallable(type)) return unenforceable('is a function');
    if (type.isIntersection()) return this.intersection(type);
    if (this.checker.isTupleType(type)) return this.tuple(type as TS.TupleTypeReference);
    const symbol = type.getSymbol();
    const builtIn = this.builtIn(type);
    if (builtIn) return builtIn;
    return symbol && this.isClass(symbol) ? this.instance(type, symbol) : this.object(type);
  }

  private builtInNameOf(type: TS.Type): string {
    const symbol = type.getSymbol();
    const files = symbol?.declarations?.map((declaration) => declaration.getSourceFile()) ?? [];
    return symbol && files.some((file) => this.program.isSourceFileDefaultLibrary(file)) ? symbol.name : '';
  }

  private builtIn(type: TS.Type): TypeShape | undefined {
    const name = this.builtInNameOf(type);
    const scalar = builtInScalars.get(name);
    if (scalar) return { kind: scalar };
    if (name === 'Function') return unenforceable('is a function');
    if (name === 'Promise' || name === 'PromiseLike') return unenforceable('is a promise');
    if (builtInContainers.has(name)) {
      const [first, second] = this.checker.getTypeArguments(type as TS.TypeReference);
      if (name.endsWith('Map')) return { kind: 'map', key: this.slot(first), member: this.slot(second) };
      return { kind: name.endsWith('Set') ? 'set' : 'array', member: this.slot(first) };
    }
    const ofMongoose = mongooseBuiltInOf(type.getSymbol());
    if (ofMongoose === 'date') return { kind: 'date' };
    if (ofMongoose === 'array') return { kind: 'array', member: this.slot(type.getNumberIndexType()) };
    if (ofMongoose === 'map') {
      const [member] = this.checker.getTypeArguments(type as TS.TypeReference);
      return { kind: 'map', key: this.slot(this.checker.getStringType()), member: this.slot(member) };
    }
    // An interface that only renames an array, as recursive JSON types do.
    const [, base] = ancestryOf(this.checker, type);
    if (!base || !this.builtInNameOf(base).endsWith('Array')) return undefined;
    const isPlain = !type.isClass() && type.getProperties().length === base.getProperties().length;
    return isPlain ? { kind: 'array', member: this.slot(type.getNumberIndexType()) } : undefined;
  }

  private tuple(type: TS.TupleTypeReference): TypeShape {
    const { elementFlags, fixedLength } = type.target;
    if (elementFlags.length > fixedLength + 1) return unenforceable('is a tuple with members after its rest');
    const types = this.checker.getTypeArguments(type);
    const slots = elementFlags.map((flags, index) =>
      this.slot(flags & ts.ElementFlags.Variadic ? undefined : types[index], (flags & ts.ElementFlags.Optional) !== 0),
    );
    return { kind: 'tuple', members: slots.slice(0, fixedLength), rest: slots[fixedLength] };
  }

  private intersection(type: TS.IntersectionType): TypeShape {
    const primitive = type.types.map((part) => this.primitive(part)).find((shape) => shape && shape.kind !== 'object');
    if (primitive) return primitive;
    const [only, ...others] = type.types.filter((part) => !looksLikeBrand(this.checker, part));
    if (only && others.length === 0) return this.branded(type, only);
    // Object literals and mapped types are read once, as part of the whole. Prisma's unions have thousands.
    const isNamed = (part: TS.Type): boolean =>
      !((part as TS.ObjectType).objectFlags & (ts.ObjectFlags.Anonymous | ts.ObjectFlags.Mapped));
    const parts = type.types
      .filter((part) => isNamed(part) && !isMongooseDocument(part.getSymbol()))
      .map((part) => this.of(part));
    const refused = parts.find(({ kind }) => kind === 'unenforceable');
    if (refused) return refused;
    const isData = parts.every((part) => part.kind === 'any' || ('properties' in part && part.properties));
    return isData ? this.object(type) : unenforceable('is an intersection of more than plain objects');
  }

  /**
   * The shape of `base`, with any data that the other parts add to an interface or object type. A class gets none, since
   * its input would then lose the class's defaults and methods.
   */
  private branded(whole: TS.IntersectionType, base: TS.Type): TypeShape {
    const shape = this.of(base);
    const added = whole.types.flatMap((part) => (part === base ? [] : part.getProperties()));
    const data = added.filter((member) => isDataInBrand(this.checker, member)).map(({ name }) => name);
    if (data.length === 0 || shape.kind !== 'object') return shape;
    const joined = this.object(whole);
    if (joined.kind !== 'object') return shape;
    const properties = joined.properties.filter(({ key }) => data.includes(key) || base.getProperty(key));
    return { ...joined, properties };
  }

  /** A class, or an interface with a global constructor of its name, as `Buffer` and `URL` are declared. */
  private isClass(symbol: TS.Symbol | undefined): boolean {
    if (!symbol) return false;
    if (symbol.flags & ts.SymbolFlags.Class) return true;
    if (!(symbol.flags & ts.SymbolFlags.Variable) || !this.locator.isGlobal(symbol)) return false;
    return this.checker.getTypeOfSymbol(symbol).getConstructSignatures().length > 0;
  }

  private instance(type: TS.Type, symbol: TS.Symbol): TypeShape {
    const location = this.locator.locate(symbol);
    if ('reason' in location) return { kind: 'unenforceable', ...location };
    const file = (symbol.valueDeclaration as TS.Declaration).getSourceFile();
    const isOwn = isOwnFile(this.program, file);
    const isOpaque =
      isOwn || (isWorkspaceDeclaration(this.program, file) && !this.isValueLike(type, symbol))
        ? ancestryOf(this.checker, type).some((link) => builtInContainers.has(this.builtInNameOf(link)))
        : !(symbol.flags & ts.SymbolFlags.Class) ||
          type.getProperties().some((member) => isNonPublicMember(member) || isMethod(member));
    const hasTypeArguments = !type.isClassOrInterface() && !!(type as TS.TypeReference).target?.typeParameters?.length;
    const properties = isOpaque
      ? undefined
      : typePropertiesOf(this.checker, this.libraries, type, lineageOf(this.checker, type));
    return { kind: 'class', symbol, properties, hasTypeArguments, isOwn };
  }

  /** A value like Prisma's generated Decimal: it has private members, and is made from an argument. */
  private isValueLike(type: TS.Type, symbol: TS.Symbol): boolean {
    const isRequired = (parameter: TS.ParameterDeclaration): boolean =>
      !parameter.questionToken && !parameter.dotDotDotToken;
    const needsArgument = ({ declaration }: TS.Signature): boolean =>
      !!declaration &&
      ts.isConstructorDeclaration(declaration) &&
      (declaration.parameters.some(isRequired) || declaration.modifiers !== undefined);
    const constructors = this.checker.getTypeOfSymbol(symbol).getConstructSignatures();
    return type.getProperties().some(isNonPublicMember) && constructors.every(needsArgument);
  }

  private object(type: TS.Type): TypeShape {
    const signatures = this.checker.getIndexInfosOfType(type);
    const rest = slotOf(
      this.checker,
      signatures.map((signature) => signature.type),
    );
    const declarations = signatures.flatMap(({ declaration }) => declaration ?? []);
    const otherKeys = signatures.length > 0 ? otherKeysProperty(this.libraries, type, rest, declarations) : undefined;
    const members = type.getProperties();
    const methods = members.filter((member) => isMethod(member) && !isBehaviour(this.checker, member));
    // A library's methods stay unchecked, so that the data beside them is still enforced.
    const isLibraryData =
      methods.length < members.length && methods.every((method) => this.libraries.declare(method.declarations));
    if (methods.length > 0 && !isLibraryData && !members.some(isMongooseMember)) {
      return unenforceable('has methods, but is not a class');
    }
    const isInterface = ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Interface) !== 0;
    const named = type.aliasSymbol ?? (isInterface ? type.symbol : undefined);
    // `{}` admits every value but null and undefined.
    const isEmptyLiteral = !isInterface && !((type as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped);
    if (members.length === 0 && !otherKeys && isEmptyLiteral) return { kind: 'any' };
    const isGeneric = type.aliasTypeArguments ?? (type as Partial<TS.TypeReference>).target?.typeParameters;
    const name = isGeneric ? undefined : named?.name;
    return {
      kind: 'object',
      name,
      properties: typePropertiesOf(this.checker, this.libraries, type, []),
      otherKeys,
      patterns: this.patternsOf(signatures),
    };
  }

  private patternsOf(signatures: readonly TS.IndexInfo[]): ObjectTypeShape['patterns'] {
    const patterns = signatures
      .filter(({ keyType }) => !(keyType.flags & ts.TypeFlags.ESSymbolLike))
      .map(({ keyType, type }) => ({ key: templateOf(keyType), member: this.slot(type) }));
    const narrow = patterns.filter(({ key }) => isNarrowerThanString(key));
    return narrow.length > 0 ? [...new Set([...narrow, ...patterns])] : undefined;
  }
}
