import type TS from 'typescript';
import { getOrCreate, type MethodEntry, type PropertyEntry, type TypeUse } from '../../../core/src/internal.js';
import { findNodes, isOwnFile, symbolAt } from '../compiler/syntax.js';
import { ts } from '../compiler/typescript.js';
import { isWorkspaceDeclaration } from '../compiler/workspace.js';
import { type AnalysedClass, type Analysis, type BuildError, type ClassLocation, errorAt } from './analysis.js';
import type { ClassLocator } from './class-locator.js';
import { ConstraintFit, valueTypesOf } from './constraint-fit.js';
import type { Decorators } from './decorators.js';
import { Enforceability, type Obstacle, propertyOriginOf } from './enforceability.js';
import { Libraries } from './libraries/libraries.js';
import { declaringClassOf, lineageOf } from './members.js';
import { type CheckedElement, expressionsOn, Methods } from './methods.js';
import { OpenedProperties } from './opened-properties.js';
import { parameterNamesOf } from './descriptions/parameter-names.js';
import { ResultTypeList } from './descriptions/result-type-list.js';
import type { TypeProperty } from './shapes/properties.js';
import { Shapes } from './shapes/shapes.js';
import { type Slot, slotOf } from './slot.js';
import { type TableParts, TypeList } from './type-list.js';

type Draft = { -readonly [Key in keyof AnalysedClass]: AnalysedClass[Key] };

/** Collects classes, and all that their checked types reach. */
export class TableBuilder implements TableParts {
  private readonly checker: TS.TypeChecker;
  private readonly shapes: Shapes;
  private readonly enforceability: Enforceability;
  private readonly fit: ConstraintFit;
  private readonly types: TypeList;
  private readonly classes: Draft[] = [];
  private readonly positions = new Map<TS.Symbol, number>();
  private readonly dataClasses = new Set<TS.Symbol>();
  private readonly namedClasses = new Set<TS.Symbol>();
  private readonly errors = new Map<TS.Node, BuildError>();
  private readonly unchecked = new Map<unknown, string>();
  private readonly results: [MethodEntry, Slot][] = [];
  private readonly opened = new OpenedProperties();

  constructor(
    private readonly program: TS.Program,
    private readonly locator: ClassLocator,
    private readonly decorators: Decorators,
    private readonly isLibrarySource: (file: TS.SourceFile) => boolean,
  ) {
    this.checker = program.getTypeChecker();
    const libraries = new Libraries(program);
    this.shapes = new Shapes(program, locator, libraries);
    this.enforceability = new Enforceability(this.shapes, decorators, libraries);
    this.fit = new ConstraintFit(this.checker, this.shapes);
    this.types = new TypeList(this.checker, this.shapes, this.enforceability, this);
  }

  addMethodsOf(symbol: TS.Symbol): void {
    const draft = this.draftOf(symbol);
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    const methods = new Methods(this.checker, this.decorators).of(draft.name, type, lineageOf(this.checker, type));
    draft.methods = Object.fromEntries(
      methods.map(({ name, parameters, returns, result }): [string, MethodEntry] => {
        const entry = { parameters: parameters.map((one) => this.parameterOf(one)), returns: this.useOf(returns) };
        if (result && this.types.entries[entry.returns.type]?.kind === 'any') this.results.push([entry, result]);
        return [name, entry];
      }),
    );
  }

  addParameterNamesOf(symbol: TS.Symbol): void {
    if (!('reason' in this.locator.locate(symbol))) this.namedClasses.add(symbol);
  }

  addDataClass(symbol: TS.Symbol): number {
    this.dataClasses.add(symbol);
    return this.positionOf(symbol);
  }

  addSourceClasses(property: TypeProperty): number[] {
    if (!property.declarations.some(declaringClassOf)) return [];
    const positions = this.sourcesOf(property).flatMap(({ declaration, owner, symbol }) => {
      const isConstrained = this.decorators.on([declaration]).has('constraint');
      const location = this.locator.locate(symbol);
      if (!('reason' in location)) return isConstrained ? this.addDataClass(symbol) : this.positionOf(symbol);
      if (isConstrained) this.report(owner, `${symbolNameOf(symbol)} ${location.reason}`, location.remedy);
      return [];
    });
    return [...new Set(positions)];
  }

  excused(property: TypeProperty): TypeUse | undefined {
    const obstacle = this.enforceability.excuseOf(property);
    if (!obstacle) return undefined;
    const { aliasSymbol, symbol } = property.owner;
    const owner = aliasSymbol?.name ?? (symbol?.name.startsWith('__') === false ? symbolNameOf(symbol) : '{…}');
    return this.leaveUnchecked(propertyOriginOf(property), `${owner}.${property.key}`, obstacle);
  }

  /**
   * Release 0.2 did not read the sources of a workspace's libraries, so a mistake there is only listed, and does not
   * fail the build.
   */
  report(node: TS.Node, problem: string, remedy: string): void {
    if (this.isLibrarySource(node.getSourceFile())) getOrCreate(this.unchecked, node, () => `${problem}. ${remedy}.`);
    else getOrCreate(this.errors, node, () => errorAt(node, problem, remedy));
  }

  finish(): Analysis {
    // Describing one class adds those that it reaches.
    this.types.writeEntries();
    for (const symbol of this.dataClasses) {
      this.addPropertiesOf(symbol);
      this.types.writeEntries();
    }
    const { classes } = this;
    this.addResults();
    this.writeParameterNames();
    const errors = [...this.errors.values()].sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
    return {
      classes,
      types: this.types.entries,
      errors,
      unchecked: [...new Set(this.unchecked.values())].sort(),
      listOpenedProperties: () => this.opened.list(classes, this.types.entries),
    };
  }

  /** The classes that declare a property. */
  private sourcesOf({
    declarations,
    slot,
  }: TypeProperty): { declaration: TS.Node; owner: TS.Node; symbol: TS.Symbol }[] {
    return declarations.flatMap((declaration) => {
      const owner = declaringClassOf(declaration);
      // A mapped type keeps the declaration even where it changes the type, as `{ [K in keyof Order]: boolean }` does.
      if (!owner || !this.overlap(slot, slotOf(this.checker, [this.checker.getTypeAtLocation(declaration)]))) return [];
      return { declaration, owner, symbol: this.checker.getTypeAtLocation(owner).symbol };
    });
  }

  /** Runs after the checked types are written, since it needs to know which classes are checked. */
  private addResults(): void {
    const checkedClasses = this.classes.length;
    const list = new ResultTypeList(this.checker, this.shapes, this.enforceability, this.types, {
      isChecked: (symbol) => this.dataClasses.has(symbol),
      addDataClass: (symbol) => this.positionOf(symbol),
      addSourceClasses: (property) =>
        this.sourcesOf(property).flatMap(({ symbol }) => (this.dataClasses.has(symbol) ? this.positionOf(symbol) : [])),
      excused: () => undefined,
    });
    for (const [entry, slot] of this.results) Object.assign(entry, { result: list.use(slot) });
    list.writeEntries();
    for (const draft of this.classes.slice(checkedClasses)) draft.isOptional = true;
  }

  private writeParameterNames(): void {
    for (const symbol of this.namedClasses) {
      const parameterNames = parameterNamesOf(this.program, this.checker.getDeclaredTypeOfSymbol(symbol));
      if (!parameterNames) continue;
      const purpose = this.positions.has(symbol) ? {} : { onlyNames: true, isOptional: true };
      Object.assign(this.draftOf(symbol), { parameterNames }, purpose);
    }
  }

  private addPropertiesOf(symbol: TS.Symbol): void {
    const shape = this.shapes.of(this.checker.getDeclaredTypeOfSymbol(symbol));
    if (shape.kind !== 'class') return;
    const draft = this.draftOf(symbol);
    if (!shape.properties) {
      if (draft.location.package !== undefined) draft.isOptional = true;
      return;
    }
    if (isWorkspaceDeclaration(this.program, (symbol.valueDeclaration as TS.Node).getSourceFile()))
      draft.hidesDefaults = true;
    const marks = shape.properties.map(({ declarations }) => this.decorators.on(declarations));
    const isKnown = marks.map((mark) => mark.has('constraint') || mark.has('classValidator'));
    draft.properties = shape.properties.map((property, index): PropertyEntry => {
      const { key, slot, hasDefault, declarations } = property;
      const name = `${draft.name}.${key}`;
      const constraints = expressionsOn(declarations);
      const namedClasses = constraints.flatMap((constraint) => this.addClassesNamedIn(constraint));
      this.opened.addProperty(draft, key, { isKnown: isKnown[index] === true, namedClasses });
      const own = declarations.find((declaration) => isOwnFile(this.program, declaration.getSourceFile()));
      const node = own ?? (symbol.valueDeclaration as TS.Node);
      const isAllowed = this.enforceability.isAllowed(property);
      const excused = isAllowed ? undefined : this.excused(property);
      if (excused) return { key, ...excused };
      // An obstacle in a library's class is not reported, since the project has no line to point at.
      if (!shape.isOwn && this.enforceability.obstacleIn(slot, 'near')) return { key, ...this.types.unchecked() };
      return { key, ...this.useOf({ name, node, slot, hasDefault, constraints, isAllowed }) };
    });
  }

  private parameterOf(element: CheckedElement | undefined): TypeUse {
    const use = this.useOf(element);
    if (element?.isInput)
      this.opened.addInput(
        use,
        element.constraints.flatMap((one) => this.addClassesNamedIn(one)),
      );
    return use;
  }

  private useOf(element: CheckedElement | undefined): TypeUse {
    if (!element) return this.types.unchecked();
    const { name, node, slot, hasDefault, constraints, isAllowed } = element;
    for (const constraint of constraints) this.addClassesNamedIn(constraint);
    if (isAllowed) return this.types.useIfEnforceable(slot, hasDefault);

    const obstacle = this.enforceability.obstacleIn(slot, 'near');
    if (obstacle?.isFromLibrary) return this.leaveUnchecked(node, name, obstacle);
    if (obstacle) {
      const { remedy = 'Declare a type of data' } = obstacle;
      const problem = `${name} cannot be checked: ${this.explain(obstacle)}`;
      this.report(node, problem, `${remedy}, or add Allow() to leave the type unchecked`);
      return this.types.unchecked();
    }
    for (const constraint of constraints) {
      const misfit = this.fit.misfitIn(constraint, slot);
      if (!misfit) continue;
      const problem = `${name} has ${misfit.name}, which no value of the type ${this.textOf(misfit.slot.alternatives)} can pass`;
      this.report(constraint, problem, 'Change the type or the constraint');
    }
    return this.types.use(slot, hasDefault);
  }

  /** Each place is listed once, however many types lead to it. */
  private leaveUnchecked(place: unknown, name: string, obstacle: Obstacle): TypeUse {
    getOrCreate(this.unchecked, place, () => `${name}: ${this.explain(obstacle)}`);
    return this.types.excused();
  }

  private explain({ path, types, reason }: Obstacle): string {
    const text = this.textOf(types).replace(/^(.{80}).{2,}/s, '$1…');
    return `${text}${path && `, at ${path},`} ${reason}`;
  }

  /** `@Valid(() => Line)` and a discriminator may name classes that the declared type does not. */
  private addClassesNamedIn(constraint: TS.Expression): number[] {
    const positions: number[] = [];
    if (!this.decorators.of(constraint).has('constraint') && !this.decorators.of(constraint).has('cascade'))
      return positions;
    const cascades = findNodes(constraint, ts.isCallExpression).filter((call) =>
      this.decorators.of(call).has('cascade'),
    );
    const isValue = (node: TS.Node): boolean => !ts.isTypeNode(node);
    for (const name of cascades.flatMap((call) => findNodes(call, ts.isIdentifier, isValue))) {
      const symbol = symbolAt(this.checker, name);
      if (
        !symbol ||
        !(symbol.flags & ts.SymbolFlags.Class) ||
        (ts.isPropertyAccessExpression(name.parent) && name.parent.expression === name)
      )
        continue;
      const location = this.locator.locate(symbol);
      if ('reason' in location) this.report(name, `${symbolNameOf(symbol)} ${location.reason}`, location.remedy);
      else positions.push(this.addDataClass(symbol));
    }
    return positions;
  }

  private textOf(types: readonly TS.Type[]): string {
    return types
      .map((type) => this.checker.typeToString(type))
      .join(' | ')
      .replace('false | true', 'boolean');
  }

  private overlap(first: Slot, second: Slot): boolean {
    const [ours = [], theirs = []] = [first, second].map(({ alternatives }) =>
      alternatives.flatMap((type) => {
        const shape = this.shapes.of(type);
        return shape.kind === 'any' ? 'any' : (valueTypesOf(shape) ?? 'array');
      }),
    );
    return [...ours, ...theirs].includes('any') || ours.some((type) => theirs.includes(type));
  }

  private positionOf(symbol: TS.Symbol): number {
    return getOrCreate(this.positions, symbol, () => {
      const location = this.locator.locate(symbol) as ClassLocation;
      return this.classes.push({ name: symbolNameOf(symbol), location }) - 1;
    });
  }

  private draftOf(symbol: TS.Symbol): Draft {
    return this.classes[this.positionOf(symbol)] as Draft;
  }
}

/** The symbol of `export default class Order` is named `default`. */
export function symbolNameOf(symbol: TS.Symbol): string {
  return (symbol.valueDeclaration && ts.getNameOfDeclaration(symbol.valueDeclaration)?.getText()) ?? symbol.name;
}
