import type { DataSource, EntityMetadata, ObjectLiteral } from 'typeorm';
import { ConstraintDeclarationError, defaultTraversableResolver } from '../../../core/src/index.js';
import {
  type Adapter,
  type Class,
  type ClassModel,
  classOf,
  type DeclarationProblem,
  Engine,
  type EngineValidator,
  getOrCreate,
  isClass,
  type Outcome,
} from '../../../core/src/internal.js';
import type { BindingProblem } from '../class-validator/binding-problem.js';
import { entityProblems } from './entity-problems.js';
import { typeOrmTraversableResolver } from './traversable-resolver.js';
import { writePresence } from './write-presence.js';
import { type Exemptions, type WriteOperation, writtenValues } from './written-values.js';

/** Applies a validator's rules to just what one insert or update writes. */
export class EntityValidator {
  private readonly exemptions = new WeakMap<object, Exemptions>();
  /** Keyed by the validator's own engine, which `setMappings` replaces. */
  private readonly engines = new WeakMap<Engine, Engine>();
  private readonly problems = new WeakMap<ClassModel, DeclarationProblem[]>();

  /** Throws for the mistakes in all the entities' declarations. */
  constructor(
    private readonly dataSource: DataSource,
    private readonly validator: EngineValidator,
  ) {
    const written = dataSource.entityMetadatas.filter(({ tableType }) => tableType !== 'view');
    refuse(written.flatMap((metadata) => (isClass(metadata.target) ? this.problemsOf(metadata.target, metadata) : [])));
  }

  check(entity: ObjectLiteral, metadata: EntityMetadata, operation: WriteOperation): Outcome {
    const { target } = metadata;
    if (!isClass(target)) return undefined;
    // `insert` names the repository's entity, also for an instance of a subclass.
    const type = entity instanceof target ? (classOf(entity) as Class) : target;
    refuse(this.problemsOf(type, metadata));
    const engine = this.currentEngine();
    if (!engine.catalog.hasRules(type)) return undefined;

    const { environment } = this.validator;
    return engine.checkObject(
      writtenValues(entity, metadata, operation, this.exemptions),
      { type, partial: operation === 'update' },
      { environment, failFast: engine.options.failFast, canWait: true, locale: undefined, signal: undefined },
    );
  }

  private currentEngine(): Engine {
    return getOrCreate(this.engines, this.validator.engine, () => this.forWrites(this.validator.engine));
  }

  private problemsOf(type: Class, metadata: EntityMetadata): DeclarationProblem[] {
    const { catalog } = this.currentEngine();
    return getOrCreate(this.problems, catalog.classModel(type), () => entityProblems(catalog, type, metadata));
  }

  private forWrites({ options }: Engine): Engine {
    const lazy = typeOrmTraversableResolver(this.dataSource);
    const configured = options.traversableResolver ?? defaultTraversableResolver;
    const forWrites: Engine['options'] = {
      ...options,
      projectTypes: options.projectTypes?.with({ entities: writePresence(this.dataSource) }),
      ruleSources: options.ruleSources.map(withoutBindingProblems),
      // Unknown properties are kept, since a column need not have a constraint.
      unknownProperties: { input: 'keep', services: 'keep', results: 'keep' },
      traversableResolver: {
        keyOf: (...args) => lazy.keyOf?.(...args) ?? configured.keyOf?.(...args),
        isReachable: (owner, property, context) =>
          !this.exemptions.get(owner)?.unwritten.has(property) &&
          lazy.isReachable(owner, property, context) &&
          configured.isReachable(owner, property, context),
        // A related entity is validated when it is written itself; here it may be a bare `{ id }`.
        isCascadable: (owner, property, context) =>
          !this.exemptions.get(owner)?.relations.has(property) && configured.isCascadable(owner, property, context),
      },
    };
    return new Engine(forWrites, undefined, 'application');
  }
}

function refuse(problems: readonly DeclarationProblem[]): void {
  if (problems.length > 0) throw new ConstraintDeclarationError(problems);
}

/** A write binds nothing, so the `@Exclude()` that keeps an entity's password out of responses is not a mistake. */
function withoutBindingProblems(source: Adapter): Adapter {
  return {
    name: source.name,
    replacesPipe: source.replacesPipe,
    rulesFor(type, declared) {
      const rules = source.rulesFor(type, declared);
      const problems = rules?.problems?.filter((problem: Partial<BindingProblem>) => !problem.concernsBinding);
      return rules && { ...rules, problems };
    },
  };
}
