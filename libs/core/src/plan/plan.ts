import type { Code } from '../codegen/code.js';
import type { Params } from '../constraints/constraint.js';
import type { InlineScope } from '../constraints/definition.js';
import type { SimpleGroup } from '../groups/group.js';
import type { Rule } from '../messages/rule.js';
import type { PathSegment } from '../messages/violation.js';
import type { Overlay, Use, ValidatorReference } from '../elements/element.js';
import type { PathNode } from '../runtime/path-node.js';
import type { Run } from '../runtime/run.js';
import type { Class } from '../shared/class.js';
import type { CheckedType } from '../shared/value-types.js';

interface StepBase {
  /** Whether the step runs for null and undefined too. */
  readonly onNull: boolean;
  /** The step runs only for null and undefined. */
  readonly onlyOnNull?: boolean;
  readonly when: ((owner: unknown) => boolean) | undefined;
}

/** A pure test that takes any value. */
export interface TestStep extends StepBase {
  readonly kind: 'test';
  readonly rule: Rule;
  readonly test: (value: unknown) => boolean;
  readonly inline: ((scope: InlineScope) => Code) | undefined;
  /** Set on a type check: a failure ends the block, and the later steps may rely on the type. */
  readonly type: CheckedType | undefined;
}

/** A check that needs a context, or whose code is the user's. */
export interface CallStep extends StepBase {
  readonly kind: 'call';
  readonly rule: Rule;
  readonly use: Use;
  readonly params: Params;
  /** Undefined means the definition's own `isValid`. */
  readonly validator: ValidatorReference | undefined;
  readonly accepts: ((value: unknown) => boolean) | undefined;
  /** On a method, turns the argument array into the object that a cross-field constraint reads. */
  readonly view: ((args: unknown) => unknown) | undefined;
  /**
   * On a method, maps the position or real name of a parameter, which a validator may report at, to its name in paths.
   */
  readonly renames: ReadonlyMap<PathSegment, string> | undefined;
  readonly groups: readonly SimpleGroup[];
  readonly location: () => string;
}

/** Runs a block on one property of an object, or on one argument. */
export interface PropertyStep extends StepBase {
  readonly kind: 'property';
  /** The segment in paths. */
  readonly label: string;
  /** A key for `owner[key]`, or a function where that would not do. */
  readonly read: string | number | ((owner: object) => unknown);
  readonly skipsUndefined: boolean;
  readonly block: Block;
}

/** Runs a block on each value or key of a collection. */
export interface MembersStep extends StepBase {
  readonly kind: 'members';
  readonly over: 'values' | 'keys';
  /** Set where only the members at some positions or keys count. */
  readonly covers: ((key: PathSegment) => boolean) | undefined;
  /** The rule to report for a value that is not such a collection. */
  readonly rule: Rule;
  readonly hidesKeys: boolean;
  /** Its block is more than tests, so a validator may be asked beneath it. */
  readonly mayCall: boolean;
  /** What its block finds in a member may depend on the collection's owner. */
  readonly readsOwner: boolean;
  readonly block: Block;
}

/** Runs a block on a container, without users' validators if the container fails one of `tests`. Other steps report that. */
export interface GuardStep extends StepBase {
  readonly kind: 'guard';
  readonly tests: readonly TestStep[];
  readonly block: Block;
}

export interface ObjectPlan {
  readonly block: Block;
  /** Its class can reach itself, so its objects are queued and visited once. */
  readonly recursive: boolean;
}

/** Cascades into one object. Plans are made on first use, which lets classes refer to each other. */
export interface ObjectStep extends StepBase {
  readonly kind: 'object';
  /** The rule to report for a value that is not a single object. */
  readonly rule: Rule;
  readonly depthRule: Rule;
  readonly type: Class | undefined;
  readonly prototype: object | undefined;
  /** It enters an alias, whose own block decides what kind of object the value may be. */
  readonly isAlias: boolean;
  /** For plain objects and direct instances of `type`. */
  readonly declared: () => ObjectPlan;
  readonly planFor: (ownClass: Class | undefined) => ObjectPlan;
  /**
   * Caches the plan of the last class met that is not the declared one. A list of entities has many objects of one
   * class.
   */
  readonly lastMet: { prototype?: object; plan?: ObjectPlan };
  /** Whether the rules are about this object, though it looks like a container. */
  readonly speaksOf: (object: object) => boolean;
}

/** Reports the keys that no rule names. */
export interface UnknownKeysStep extends StepBase {
  readonly kind: 'unknownKeys';
  readonly rule: Rule;
  readonly known: Pick<ReadonlySet<string>, 'has'>;
  /** Selects the objects to leave unchecked, because no caller chose their keys. */
  readonly spares: ((object: object) => boolean) | undefined;
  readonly hidesKeys: boolean;
}

/** Runs `first` to its end, async validators included, and then one of two blocks. Sequences and logic are made of it. */
export interface BranchStep extends StepBase {
  readonly kind: 'branch';
  readonly first: Block;
  /** `first` is only an attempt: what it finds is not reported. */
  readonly isProbe: boolean;
  readonly onPass: Block | undefined;
  readonly onFail: Block | undefined;
}

/** Picks a block by looking at the value. */
export interface ChooseStep extends StepBase {
  readonly kind: 'choose';
  readonly choose: (value: unknown, owner: unknown, path: () => string) => Block | undefined;
  /** Gives what `choose` and its block see in place of the value. */
  readonly view?: (value: unknown) => unknown;
  /**
   * Set if `choose` is users' code. If that throws, this block runs and may find the malformed value that caused it.
   */
  readonly fallback?: Block;
}

/**
 * Runs the block of one member of a union that leads to a recursive type, when several members have the value's kind.
 */
export interface UnionStep extends StepBase {
  readonly kind: 'union';
  /** The members in the order in which to try them: the more of the value's keys one names, the earlier. */
  readonly rank: (value: object) => readonly { readonly block: Block; readonly knownKeys: number }[];
  /** Reports a value that resembles no member. */
  readonly otherwise: Block;
}

/** Records something about the value in the run. It never fails. */
export interface NoteStep extends StepBase {
  readonly kind: 'note';
  readonly note: (run: Run, step: NoteStep, value: unknown) => void;
}

/** Searches the whole value for the instances of a class, and runs a block on each. */
export interface InstancesStep extends StepBase {
  readonly kind: 'instances';
  readonly search: (
    run: Run,
    step: InstancesStep,
    root: unknown,
    owner: unknown,
    start: PathNode,
    depth: number,
  ) => void;
  /** The rule to report for a value that cannot be searched. */
  readonly rule: Rule;
  readonly type: Class;
  readonly covered: Overlay | undefined;
  /** The class that the value, or each member of it, is declared to have. */
  readonly declared: Class | undefined;
  readonly declaredAt: (owner: Class, key: string) => Class | undefined;
  readonly depthRule: Rule;
  readonly block: Block;
  /** The whole value is sensitive. */
  readonly sensitive: boolean;
  readonly isSensitiveAt: (owner: Class, key: string) => boolean;
  /** Runs in place of `block` beneath something sensitive. */
  readonly sensitiveBlock: Block;
}

export type Step =
  | TestStep
  | CallStep
  | PropertyStep
  | MembersStep
  | GuardStep
  | ObjectStep
  | UnknownKeysStep
  | BranchStep
  | ChooseStep
  | UnionStep
  | NoteStep
  | InstancesStep;

/**
 * The condition under which a late block runs: always (`none`), if nothing beneath the value is malformed
 * (`wellFormed`), or if the built-ins have passed too (`builtIns`).
 */
export type Gate = 'none' | 'wellFormed' | 'builtIns';

/** Steps that run after the others of their block. Their violations are still listed where they were declared. */
export interface LateBlock {
  /** The index of the step that it was declared before. */
  readonly position: number;
  readonly gate: Gate;
  readonly block: Block;
}

/** All that is to be done with one value. */
export interface Block {
  readonly steps: readonly Step[];
  readonly late: readonly LateBlock[];
}

export const always = { onNull: true, when: undefined } as const;
export const unlessNull = { onNull: false, when: undefined } as const;

export function blockOf(...steps: Step[]): Block {
  return { steps, late: [] };
}

export function isEmpty(block: Block | undefined): boolean {
  return !block || block.steps.length + block.late.length === 0;
}

/** Collects a block in declaration order. */
export class BlockBuilder {
  private readonly steps: Step[] = [];
  private readonly late: LateBlock[] = [];

  add(step: Step | undefined, gate?: Gate): void {
    if (!step) return;
    if (gate) this.late.push({ position: this.steps.length, gate, block: blockOf(step) });
    else this.steps.push(step);
  }

  build(): Block {
    return { steps: this.steps, late: this.late };
  }
}
