import type { DeclarationReporter } from '../errors/declaration-reporter.js';
import type { Group } from '../groups/group.js';
import { type ReportOnlyPart, requestOfPart, type Selection } from '../groups/selection.js';
import type { Catalog } from '../model/catalog.js';
import type { ClassModel, Element, ElementNode, InputParameter, MethodModel, Provenance } from '../elements/element.js';
import { BoundedCache, getOrCreate } from '../shared/collections.js';
import type { TraversableResolver } from '../plan/traversal.js';
import { asksForDefault, sequencedBlock } from './default-sequence.js';
import { elementBlock, nodeSteps, elementContextOf } from './element-block.js';
import { objectBlock } from './object-block.js';
import { planPasses } from '../plan/passes.js';
import { cascades } from '../elements/element-queries.js';
import { userClassOf } from '../elements/resolve-cascade.js';
import {
  holdsInstances,
  isApplicationValue,
  unknownPropertiesFor,
  type UnknownPropertiesOptions,
} from '../model/provenance.js';
import { always, type Block, BlockBuilder, blockOf, isEmpty, type ObjectPlan, unlessNull } from '../plan/plan.js';
import { type Planning, type PlanScope, scopeOf, type InheritedSettings, settingsKey } from './scope.js';

const plansPerClass = 128;

/** What a caller asks for, at the root of a plan. */
export interface PlanRequest {
  readonly groups?: readonly Group[];
  readonly part?: ReportOnlyPart;
  readonly source?: InheritedSettings['source'];
  readonly partial?: InheritedSettings['partial'];
}

function isStructure(node: ElementNode): boolean {
  return (
    node.kind === 'cascade' || node.kind === 'container' || (node.kind === 'logic' && node.branches.some(cascades))
  );
}

function hasOnlyItsType({ declared, uses, emitted }: Element, catalog: Catalog): boolean {
  const held = userClassOf(emitted);
  return declared !== undefined && uses.length === 0 && !(held && catalog.declaresRules(held));
}

/** Turns models and groups into immutable plans. */
export class ValidationPlanner implements Planning {
  private readonly objects = new WeakMap<ClassModel, BoundedCache<string, ObjectPlan>>();

  constructor(
    readonly catalog: Catalog,
    readonly reporter: DeclarationReporter,
    readonly maxDepth: number,
    readonly traversableResolver: TraversableResolver | undefined,
    private readonly unknownProperties: Required<UnknownPropertiesOptions>,
    private readonly rootProvenance: Provenance,
  ) {}

  objectPlan(model: ClassModel, settings: InheritedSettings, recursive: boolean): ObjectPlan {
    const plans = getOrCreate(this.objects, model, () => new BoundedCache(plansPerClass));
    return getOrCreate(plans, settingsKey(settings), () => ({
      block: objectBlock(model, scopeOf(this, settings)),
      recursive,
    }));
  }

  /** For a root object. */
  element(element: Element, request: PlanRequest): Block {
    return this.passes(request, (scope) => elementBlock(element, scope));
  }

  /** For the properties of `model` alone, without cascading. */
  shallow(model: ClassModel, request: PlanRequest): Block {
    return this.passes(request, (scope) => objectBlock(model, { ...scope, cascades: false }));
  }

  returnValue(method: MethodModel, request: PlanRequest): Block {
    return this.methodPasses(method, request, (scope) =>
      elementBlock(method.returns, this.scopeFor(method.resultProvenance, scope)),
    );
  }

  /** For the argument array. */
  parameters(method: MethodModel, inputs: readonly InputParameter[], request: PlanRequest): Block {
    return this.methodPasses(method, request, (scope) => {
      const builder = new BlockBuilder();
      for (const { index, rest, provenance, element } of method.parameters) {
        const block = this.parameterBlock(
          element,
          inputs.find((input) => input.index === index),
          this.scopeFor(provenance, scope),
        );
        if (isEmpty(block)) continue;
        const { name = `arg${index}`, hasDefault = false } = method.signature()[index] ?? {};
        const read = rest ? (args: object) => (args as unknown[]).slice(index) : index;
        builder.add({ ...unlessNull, kind: 'property', label: name, read, skipsUndefined: hasDefault, block });
      }
      if (method.crossParameter.nodes.length > 0) {
        const elements = method.parameters.map(({ element }) => element);
        const context = elementContextOf(method.crossParameter, scope, elements, method.signature());
        for (const [step, gate] of nodeSteps(method.crossParameter, context)) builder.add(step, gate);
      }
      return builder.build();
    });
  }

  private parameterBlock(element: Element, input: InputParameter | undefined, scope: PlanScope): Block {
    const { source, afterPipes } = input ?? {};
    if (!afterPipes) return elementBlock(element, { ...scope, source: source === 'unbound' ? undefined : source });
    // The type is not checked as such, since a pipe may return another. Binding marks the values that the client got
    // wrong.
    const isStructured = element.nodes.some(isStructure);
    const isTyped = (element.emittedType ?? element.valueClass) !== undefined;
    const marked = { ...element, mayBeUnconvertible: element.mayBeUnconvertible || isTyped };
    // Without unknown keys to refuse or declared types, the application's objects are checked just as input is.
    const isPiped = scope.unknownProperties === 'reject' || this.catalog.sources.options.projectTypes !== undefined;
    const asInput = elementBlock(marked, { ...scope, isPiped, source: isStructured ? afterPipes : undefined });
    if (!isStructured || isEmpty(asInput)) return asInput;

    // An object that a pipe has put in place of an id is checked as the application's own value.
    const own = { ...this.scopeFor('application', scope), source: afterPipes };
    const asMade = elementBlock(marked, own);
    // Loaded instances are checked more loosely. An unknown ORM may load fewer properties than the class declares, and
    // add keys of its own.
    const asLoaded = hasOnlyItsType(element, this.catalog)
      ? undefined
      : elementBlock(marked, { ...own, unknownProperties: 'keep' });
    const choose = (value: unknown): Block | undefined =>
      isApplicationValue(value) ? (holdsInstances(value) ? asLoaded : asMade) : asInput;
    return blockOf({ ...always, kind: 'choose', choose });
  }

  private scopeFor(provenance: Provenance, scope: PlanScope): PlanScope {
    return { ...scope, provenance, unknownProperties: unknownPropertiesFor(provenance, this.unknownProperties) };
  }

  private methodPasses(method: MethodModel, request: PlanRequest, build: (scope: PlanScope) => Block): Block {
    const { steps, covers } = method.defaultSequence ?? {};
    return this.passes(request, (scope) =>
      covers && typeof steps === 'object' && asksForDefault(scope)
        ? sequencedBlock(method.type, steps, covers, scope, build)
        : build(scope),
    );
  }

  private passes({ groups, part, source, partial = false }: PlanRequest, build: (scope: PlanScope) => Block): Block {
    const provenance = this.rootProvenance;
    const unknownProperties = unknownPropertiesFor(provenance, this.unknownProperties);
    return planPasses(requestOfPart(groups, part), (selection: Selection) =>
      build(scopeOf(this, { selection, provenance, partial, unknownProperties, source, sensitive: false })),
    );
  }
}
