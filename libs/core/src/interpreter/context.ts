import type { Params } from '../constraints/constraint.js';
import type {
  AddedViolation,
  BatchContext,
  CallContext,
  ConstraintContext,
} from '../constraints/constraint-validator.js';
import type { SimpleGroup } from '../groups/group.js';
import type { PathSegment } from '../messages/violation.js';
import type { CallStep } from '../plan/plan.js';
import { type PathNode, pathNodeAt } from '../runtime/path-node.js';
import { formatPath } from '../runtime/path-text.js';
import type { Run } from '../runtime/run.js';

const memos = Symbol('memos');

/**
 * The part of a validator's context that does not depend on the value. Each member is computed on first use. The
 * functions are bound, so they can be destructured.
 */
class SharedContext implements CallContext {
  constructor(
    readonly run: Run,
    readonly step: CallStep,
  ) {}

  get params(): Params {
    return this.step.params;
  }

  get groups(): readonly SimpleGroup[] {
    return this.step.groups;
  }

  get locale(): string {
    return this.run.locale;
  }

  get signal(): AbortSignal {
    return this.run.deferred.signal;
  }

  get request(): unknown {
    return this.run.settings.environment.request();
  }

  get hasRequest(): boolean {
    return this.run.settings.environment.hasRequest();
  }

  get args(): readonly unknown[] {
    return this.run.args;
  }

  get data(): unknown {
    return this.run.settings.data;
  }

  get now(): () => Date {
    return this.run.runtime.clock;
  }

  get memo(): CallContext['memo'] {
    const results = this.run.deferred.shared.store(memos);
    return <T>(key: unknown, load: () => T): T => {
      if (!results.has(key)) results.set(key, load());
      return results.get(key) as T;
    };
  }
}

export class ValueContext extends SharedContext implements ConstraintContext {
  added: AddedViolation[] | undefined = undefined;

  constructor(
    run: Run,
    step: CallStep,
    readonly value: unknown,
    readonly owner: unknown,
    readonly parent: PathNode | undefined,
    readonly key: PathSegment | undefined,
    /**
     * Set if `parent` and `key` lead to the object that holds the value. That saves creating a path node for the
     * object.
     */
    readonly property?: string,
  ) {
    super(run, step);
  }

  get pathNode(): PathNode {
    return pathNodeAt(pathNodeAt(this.parent, this.key), this.property);
  }

  get path(): string {
    return formatPath(this.pathNode).path || this.run.rootPath;
  }

  get addViolation(): ConstraintContext['addViolation'] {
    return (violation) => {
      // Violations beyond the limit are dropped, since they would never be shown.
      if ((this.added ??= []).length <= this.run.runtime.limits.maxViolations) this.added.push({ ...violation });
    };
  }
}

export class ValuesContext extends SharedContext implements BatchContext {
  constructor(
    run: Run,
    step: CallStep,
    private readonly batch: { readonly items: readonly ValueContext[] },
  ) {
    super(run, step);
  }

  get items(): readonly ValueContext[] {
    return this.batch.items;
  }
}
