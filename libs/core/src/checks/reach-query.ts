import type { ClassModel, Element } from '../elements/element.js';
import type { Catalog } from '../model/catalog.js';
import { getOrCreate, unique } from '../shared/collections.js';
import { elementsOf, inspectElements } from './inspection.js';

const nextModels = new WeakMap<ClassModel, readonly ClassModel[]>();

/**
 * A question about all the classes that a value can lead to. Each class is asked once, and the answers are gathered
 * once for each class at which input starts, so that many methods can share a large graph of DTOs.
 */
export class ReachQuery<Answer> {
  private readonly own = new WeakMap<ClassModel, readonly Answer[]>();
  private readonly gathered = new WeakMap<ClassModel, readonly Answer[]>();

  constructor(private readonly ask: (model: ClassModel, catalog: Catalog) => readonly Answer[]) {}

  /** The distinct answers of the classes that `element` cascades into, at any depth. */
  beneath(catalog: Catalog, element: Element): Answer[] {
    return this.from(catalog, modelsBehind(catalog, [element]));
  }

  /** The same for `models` and what lies beneath them. */
  from(catalog: Catalog, models: readonly ClassModel[]): Answer[] {
    return unique(models.flatMap((model) => getOrCreate(this.gathered, model, () => this.gather(catalog, model))));
  }

  private gather(catalog: Catalog, start: ClassModel): Answer[] {
    const answers = new Set<Answer>();
    const models = new Set([start]);
    for (const model of models) {
      const known = this.gathered.get(model);
      for (const answer of known ?? getOrCreate(this.own, model, () => this.ask(model, catalog))) answers.add(answer);
      if (known) continue;
      for (const next of getOrCreate(nextModels, model, () => modelsBehind(catalog, elementsOf(model))))
        models.add(next);
    }
    // Then none of them leads to an answer either.
    if (answers.size === 0) for (const model of models) this.gathered.set(model, []);
    return [...answers];
  }
}

function modelsBehind(catalog: Catalog, elements: readonly Element[]): ClassModel[] {
  return inspectElements(catalog, elements, 'shallow').models;
}
