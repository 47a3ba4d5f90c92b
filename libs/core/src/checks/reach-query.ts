import type { ClassModel, Element } from '../elements/element.js';
import type { Catalog } from '../model/catalog.js';
import { getOrCreate, unique } from '../shared/collections.js';
import { inspectElements } from './inspection.js';
import { elementsOf } from '../elements/element-queries.js';

/**
 * A question about all the nodes of a graph that some can lead to. Each node is asked once, and the answers are gathered
 * once for each starting node, so that many methods can share a large graph of DTOs.
 */
export class GraphQuery<Node extends object, Answer> {
  private readonly own = new WeakMap<Node, readonly Answer[]>();
  private readonly gathered = new WeakMap<Node, readonly Answer[]>();

  constructor(
    private readonly ask: (node: Node, catalog: Catalog) => readonly Answer[],
    private readonly nextOf: (node: Node, catalog: Catalog) => readonly Node[],
  ) {}

  /** The distinct answers of `nodes` and of what lies beneath them. */
  from(catalog: Catalog, nodes: readonly Node[]): Answer[] {
    return unique(nodes.flatMap((node) => getOrCreate(this.gathered, node, () => this.gather(catalog, node))));
  }

  private gather(catalog: Catalog, start: Node): Answer[] {
    const answers = new Set<Answer>();
    const nodes = new Set([start]);
    for (const node of nodes) {
      const known = this.gathered.get(node);
      for (const answer of known ?? getOrCreate(this.own, node, () => this.ask(node, catalog))) answers.add(answer);
      if (!known) for (const next of this.nextOf(node, catalog)) nodes.add(next);
    }
    // If the start leads to no answer, neither does any node on the way.
    if (answers.size === 0) for (const node of nodes) this.gathered.set(node, []);
    return [...answers];
  }
}

const nextModels = new WeakMap<ClassModel, readonly ClassModel[]>();

/** A question about all the classes that a value can lead to. */
export class ReachQuery<Answer> extends GraphQuery<ClassModel, Answer> {
  constructor(ask: (model: ClassModel, catalog: Catalog) => readonly Answer[]) {
    super(ask, (model, catalog) => getOrCreate(nextModels, model, () => modelsBehind(catalog, elementsOf(model))));
  }

  /** The distinct answers of the classes that `element` cascades into, at any depth. */
  beneath(catalog: Catalog, element: Element): Answer[] {
    return this.from(catalog, modelsBehind(catalog, [element]));
  }
}

function modelsBehind(catalog: Catalog, elements: readonly Element[]): ClassModel[] {
  return inspectElements(catalog, elements, 'shallow').models;
}
