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

/** Everything is worked out when a validator asks for it. The functions are bound, so they can be destructured. */
abstract class SharedContext implements CallContext {
  abstract readonly run: Run;
  abstract readonly step: CallStep;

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

/** A batch makes one for each value, so its fields are declared: V8 would write each twice, in a call of its own. */
export class ValueContext extends SharedContext implements ConstraintContext {
  declare readonly run: Run;
  declare readonly step: CallStep;
  declare readonly value: unknown;
  declare readonly owner: unknown;
  declare private readonly parent: PathNode | undefined;
  declare private readonly key: PathSegment | undefined;
  declare added: AddedViolation[] | undefined;

  constructor(
    run: Run,
    step: CallStep,
    value: unknown,
    owner: unknown,
    parent: PathNode | undefined,
    key: PathSegment | undefined,
  ) {
    super();
    this.run = run;
    this.step = step;
    this.value = value;
    this.owner = owner;
    this.parent = parent;
    this.key = key;
    this.added = undefined;
  }

  get pathNode(): PathNode {
    return pathNodeAt(this.parent, this.key);
  }

  get path(): string {
    return formatPath(this.pathNode).path || this.run.rootPath;
  }

  get addViolation(): ConstraintContext['addViolation'] {
    return (violation) => {
      // What lies beyond the cap is never shown, however much a validator adds.
      if ((this.added ??= []).length <= this.run.runtime.limits.maxViolations) this.added.push({ ...violation });
    };
  }
}

export class ValuesContext extends SharedContext implements BatchContext {
  constructor(
    readonly run: Run,
    readonly step: CallStep,
    readonly items: readonly ValueContext[],
  ) {
    super();
  }
}
