import { Valid } from '../constraints/structure/valid.js';
import { classOfKind, type ObjectKind } from '../declarations/declared-type.js';
import type { DeclarationProblem } from '../errors/constraint-declaration.error.js';
import { type Class, nameOf } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';
import { identityOf } from '../shared/identity.js';
import { adaptClassModel, buildClassModel, emptyClassModel } from './class-model.js';
import { findDeclarations, knownSubclasses } from '../declarations/declarations.js';
import type {
  CascadeNode,
  ClassModel,
  Element,
  ElementNode,
  InputParameter,
  MethodModel,
} from '../elements/element.js';
import { cascadesOf, elementsOf, targetsOf } from '../elements/element-queries.js';
import { misplacedForeignDecorators, unadaptedForeignDecorators } from '../declarations/foreign-decorators.js';
import { isMinifiedMappedType, mappedTypeProblems } from '../declarations/foreign-mapped-types.js';
import { inherits, levelsOf } from '../declarations/lineage.js';
import type { Adapter } from '../declarations/mapping.js';
import { otherReleaseProblems } from '../declarations/other-releases.js';
import { constrainedMethodNames } from './method-declarations.js';
import { buildMethodModel } from './method-model.js';
import { overlayKey } from '../elements/overlay.js';
import { resolveElement } from '../elements/resolve-element.js';
import { type CatalogOptions, Sources } from './sources.js';
import type { ValueClass } from '../elements/value-classes.js';
import { classWithValueClasses, methodWithValueClasses } from './with-value-classes.js';
import { useOf } from '../elements/uses.js';
import { methodLevelsOf } from '../declarations/contracts.js';

/** One kind of object that a cascade leads to, and its rules there. */
interface Way {
  readonly cascade: CascadeNode;
  readonly target: ObjectKind | undefined;
  readonly next: ClassModel;
}

const noInputs: readonly InputParameter[] = [];

const isError = (problem: DeclarationProblem): boolean => !isMinifiedMappedType(problem);

/** The models of classes and methods under one set of mappings, each built on first use. */
export class Catalog {
  readonly sources: Sources;
  readonly valueClasses: readonly ValueClass[];
  /** See `Adapter.replacesPipe`. */
  readonly replacesPipe: boolean;
  private readonly classes = new WeakMap<ObjectKind, ClassModel>();
  private readonly adapted = new WeakMap<ClassModel, Map<string, ClassModel>>();
  private readonly methods = new WeakMap<object, WeakMap<object, Map<string, MethodModel>>>();
  private readonly untypedResults = new WeakMap<object, Set<string>>();
  private readonly roots = new WeakMap<Class, Map<unknown, Element>>();
  private readonly ways = new WeakMap<ClassModel, readonly Way[]>();
  private readonly recursive = new WeakMap<ObjectKind, boolean>();

  constructor(private readonly options: CatalogOptions) {
    const projectTypes = options.projectTypes?.with({ hasRules: (type) => this.hasRules(type) });
    this.sources = new Sources({ ...options, projectTypes });
    this.valueClasses = options.valueTypes;
    this.replacesPipe = options.ruleSources.some((source: Adapter) => source.replacesPipe);
  }

  classModel(kind: ObjectKind): ClassModel {
    return getOrCreate(this.classes, kind, () => {
      const structure = typeof kind === 'object' ? kind : undefined;
      if (structure && !structure.class) {
        return classWithValueClasses(
          structure.buildModel((type) => this.classModel(type)),
          this,
        );
      }
      const type = classOfKind(kind) as Class;
      const model = classWithValueClasses(buildClassModel(type, this.sources, structure?.properties), this);
      const isAdapted = this.options.ruleSources.some((source) => source.name === 'class-validator');
      const foreign = isAdapted ? [] : unadaptedForeignDecorators(type, levelsOf(type));
      const lost = this.lostConstraints(type);
      const misplaced = this.classProblems(type);
      const isLeftOver = ({ code }: DeclarationProblem): boolean => this.replacesPipe && code === 'foreign-decorator';
      const leftOver = misplaced.filter(isLeftOver).map((problem) => ({ ...problem, code: 'pipe-only-declaration' }));
      return {
        ...model,
        structureName: structure?.name,
        problems: [
          ...model.problems,
          ...lost.filter(isError),
          ...foreign,
          ...misplaced.filter((one) => !isLeftOver(one)),
        ],
        warnings: [...model.warnings, ...lost.filter(isMinifiedMappedType), ...leftOver],
      };
    });
  }

  /** The rules at a cascade, for its declared class or for a subclass or variant met there. */
  modelAt(cascade: CascadeNode, kind: ObjectKind | undefined = cascade.structure ?? cascade.type): ClassModel {
    const base = kind ? this.classModel(kind) : emptyClassModel;
    if (cascade.classRules && !cascade.overlay && !cascade.discriminator) return base;
    const models = getOrCreate(this.adapted, base, () => new Map());
    const key = `${cascade.classRules}${identityOf(cascade.discriminator?.property)}${overlayKey(cascade.overlay)}`;
    return getOrCreate(models, key, () => classWithValueClasses(adaptClassModel(base, cascade), this));
  }

  /** The element that describes the value, if the node is a cascade into an alias. See `Structure.aliasOf`. */
  aliasAt(node: ElementNode): Element | undefined {
    return node.kind === 'cascade' && node.structure?.aliasOf ? this.classModel(node.structure).self : undefined;
  }

  methodModel(type: Class, name: string, inputs?: readonly InputParameter[]): MethodModel {
    const waivesResultType = this.untypedResults.get(type.prototype as object)?.has(name) ?? false;
    const byType = getOrCreate(this.methods, inputs ?? noInputs, () => new WeakMap());
    const hasRules = (candidate: Class): boolean => this.hasRules(candidate);
    return getOrCreate(
      // The class's levels are the cache key, because they change when the class is found to have a contract.
      getOrCreate(byType, methodLevelsOf(type), () => new Map()),
      waivesResultType ? `${name} untyped` : name,
      () =>
        methodWithValueClasses(
          buildMethodModel({ type, name, inputs, sources: this.sources, hasRules, waivesResultType }),
          this,
        ),
    );
  }

  /** Leaves the declared type of a method's result out of its models, or puts it back. */
  waiveResultType(type: Class, name: string, isWaived: boolean): void {
    const names = getOrCreate(this.untypedResults, type.prototype as object, () => new Set());
    if (isWaived) names.add(name);
    else names.delete(name);
  }

  /** One object of `type`, as `validate` and schemas take it. */
  rootElement(type: Class, partial: boolean | 'deep' = false): Element {
    return getOrCreate(
      getOrCreate(this.roots, type, () => new Map()),
      partial,
      () => {
        const uses = [
          useOf(
            Valid(() => type, { partial }),
            type.prototype as object,
          ),
        ];
        // Asking directly about a class without constraints is not a mistake, hence `allowed`.
        return {
          ...resolveElement({ location: () => nameOf(type), holds: 'value', uses }),
          required: true,
          allowed: true,
        };
      },
    );
  }

  constrainedMethods(type: Class): readonly string[] {
    return constrainedMethodNames(type, this.sources);
  }

  /**
   * Whether a class has rules. It is also true if the class lost them, through Nest's mapped types or another release,
   * so that the loss gets reported.
   */
  hasRules(type: Class): boolean {
    const { ruleSources, projectTypes } = this.options;
    // Where nothing could give the class a rule, its model is not worth building.
    const model =
      ruleSources.length > 0 || projectTypes || this.declaresRules(type) ? this.classModel(type) : undefined;
    if (model && (model.properties.size > 0 || model.self.nodes.length > 0)) return true;
    return this.lostConstraints(type).some(isError);
  }

  /**
   * Whether the class has decorators in a place where nothing runs them, or lost some when it was derived from another
   * class.
   */
  hasMisplacedRules(type: Class): boolean {
    return this.classProblems(type).length + this.lostConstraints(type).length > 0;
  }

  /** Decorators that stand where nothing runs them. */
  classProblems(type: Class): DeclarationProblem[] {
    const problems: DeclarationProblem[] = [];
    for (const { prototype } of levelsOf(type)) {
      problems.push(
        ...(this.sources.decoratorsOf(prototype)?.problems ?? []),
        ...misplacedForeignDecorators(prototype),
      );
    }
    return problems;
  }

  /** Whether an object of this kind can lead to another, counting the subclasses that a cascade may meet. */
  isRecursive(kind: ObjectKind): boolean {
    const leadsBack = (target: ObjectKind): boolean =>
      typeof kind === 'function' && typeof target === 'function' ? inherits(kind, target) : target === kind;
    return getOrCreate(this.recursive, kind, () => {
      const reached = new Set([this.classModel(kind)]);
      for (const model of reached) {
        for (const { cascade, target, next } of this.waysOutOf(model)) {
          if (cascade.classRules && (!target || leadsBack(target))) return true;
          reached.add(next);
          const type = cascade.classRules ? classOfKind(target) : undefined;
          if (!type) continue;
          for (const subclass of this.subclassesOf(type)) {
            if (subclass === kind) return true;
            reached.add(this.modelAt(cascade, subclass));
          }
        }
      }
      return false;
    });
  }

  /** Whether the elements cascade into a recursive kind, at any depth. It stops at the first, which is usually near. */
  leadToRecursion(elements: readonly Element[]): boolean {
    const ways = new Set(this.waysThrough(elements));
    for (const { target, next } of ways) {
      if (target && this.isRecursive(target)) return true;
      for (const way of this.waysOutOf(next)) ways.add(way);
    }
    return false;
  }

  private waysOutOf(model: ClassModel): readonly Way[] {
    return getOrCreate(this.ways, model, () => this.waysThrough(elementsOf(model)));
  }

  private waysThrough(elements: readonly Element[]): Way[] {
    return elements
      .flatMap(cascadesOf)
      .flatMap((cascade) =>
        targetsOf(cascade).map((target) => ({ cascade, target, next: this.modelAt(cascade, target) })),
      );
  }

  subclassesOf(type: Class): Class[] {
    const mapped = this.options.mappings.map((mapping) => mapping.type);
    return [...knownSubclasses(type), ...mapped.filter((other) => other !== type && inherits(other, type))];
  }

  /** Whether decorators or mappings constrain the class. It builds no model, so a model may ask it. */
  declaresRules(type: Class): boolean {
    return levelsOf(type).some(({ prototype }) => {
      const { properties, onClass } = findDeclarations(prototype) ?? {};
      return Boolean(properties?.size || onClass?.length || this.sources.mappingsOf(prototype).length);
    });
  }

  private lostConstraints(type: Class): DeclarationProblem[] {
    const hasOwnRules = (source: Class): boolean => this.declaresRules(source);
    return levelsOf(type)
      .filter((level) => level.isLeaf)
      .map(({ prototype }) => prototype.constructor as Class)
      .flatMap((leaf) => [...mappedTypeProblems(leaf, hasOwnRules), ...otherReleaseProblems(leaf)]);
  }
}
