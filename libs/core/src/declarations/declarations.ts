import 'reflect-metadata';
import type { Constraint } from '../constraints/constraint.js';
import { ConstraintDeclarationError, type DeclarationProblem } from '../errors/constraint-declaration.error.js';
import type { Group } from '../groups/group.js';
import { type AnyFunction, type Class, nameOf, prototypeChain } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';
import { sharedState } from '../shared/global-state.js';
import { announceRelease } from './other-releases.js';

export type DefaultSequence = readonly Group[] | ((object: never) => readonly Group[]);

export interface MethodDeclarations {
  /** The function as it was written, before any decorator wrapped it. */
  readonly source: AnyFunction | undefined;
  /** By position, with holes. */
  readonly parameters: (readonly Constraint[] | undefined)[];
  names: Map<number, string> | undefined;
  /** Placed directly on the method: each is a cross-parameter or a return constraint. */
  onMethod: readonly Constraint[];
  returns: readonly Constraint[];
  isConstrained: boolean;
}

/** A class that `Mixin`, `PartialOf`, `PickOf` or `OmitOf` took members from. */
export interface Derivation {
  readonly source: Class;
  readonly keeps?: (key: string) => boolean;
  readonly partial?: boolean;
}

/** What the decorators of one class said, without those of its ancestors. */
export interface ClassDeclarations {
  readonly onClass: Constraint[];
  readonly properties: Map<string, readonly Constraint[]>;
  readonly methods: Map<string, MethodDeclarations>;
  readonly constrainedMethods: string[];
  readonly derivations: Derivation[];
  readonly problems: DeclarationProblem[];
  defaultSequence?: DefaultSequence;
  /** A constraint on a setter's parameter counts as the property's. */
  constrainedSetters?: Set<string>;
}

// Keyed by prototype, which a proxy of the class shares.
const declarations = sharedState('declarations', () => new WeakMap<object, ClassDeclarations>());
const subclasses = sharedState('subclasses', () => new WeakMap<object, Set<Class>>());
const declaringPrototypes = sharedState('declaringPrototypes', () => new WeakMap<object, object>());
const none: readonly Constraint[] = [];
const watcher = sharedState('methodWatcher', (): { notify?: (type: Class) => void } => ({}));

announceRelease((prototype) => {
  const { properties, onClass } = declarations.get(prototype) ?? {};
  return Boolean(properties?.size || onClass?.length);
});

export function findDeclarations(prototype: object): ClassDeclarations | undefined {
  return declarations.get(prototype);
}

export function declarationsOf(prototype: object): ClassDeclarations {
  return declarations.get(prototype) ?? addDeclarations(prototype);
}

function addDeclarations(prototype: object): ClassDeclarations {
  const type = prototype.constructor as Class;
  for (const ancestor of prototypeChain(type).slice(0, -1)) addSubclass(ancestor, type);
  const added = {
    onClass: [],
    properties: new Map(),
    methods: new Map(),
    constrainedMethods: [],
    derivations: [],
    problems: [],
  };
  declarations.set(prototype, added);
  return added;
}

export function addSubclass(ancestor: object, subclass: Class): void {
  getOrCreate(subclasses, ancestor, () => new Set()).add(subclass);
}

/** The classes beneath `type` that have declarations of their own. */
export function knownSubclasses(type: Class): Class[] {
  return [...(subclasses.get(type.prototype as object) ?? [])];
}

/**
 * The declarations of a method, created on first use. Call it before wrapping the method: it keeps the original
 * function, whose source has the parameter names.
 */
export function methodDeclarationsOf(prototype: object, name: string): MethodDeclarations {
  const { methods } = declarationsOf(prototype);
  let declared = methods.get(name);
  if (declared) return declared;
  const source = Object.getOwnPropertyDescriptor(prototype, name)?.value as AnyFunction | undefined;
  const parameters = new Array<undefined>(source?.length ?? 0);
  declared = { source, parameters, names: undefined, onMethod: none, returns: none, isConstrained: false };
  methods.set(name, declared);
  return declared;
}

/** `methodDeclarationsOf` for a decorator that is about to constrain the method. */
export function constrainedMethodOf(prototype: object, name: string): MethodDeclarations {
  watcher.notify?.(prototype.constructor as Class);
  const declared = methodDeclarationsOf(prototype, name);
  if (declared.isConstrained) return declared;
  declared.isConstrained = true;
  declarationsOf(prototype).constrainedMethods.push(name);
  if (declared.source) declaringPrototypes.set(declared.source, prototype);
  return declared;
}

/**
 * The prototype on which a function was given its constraints. A mixin helper copies the function, but not the
 * constraints.
 */
export function declaringPrototypeOf(method: object): object | undefined {
  return declaringPrototypes.get(method);
}

/** Sets the one function that hears of each class as a constraint is put on one of its methods. */
export function onMethodConstraint(notify: (type: Class) => void): void {
  watcher.notify = notify;
}

/** Whether a decorator is on an instance member. If it is not, the mistake is recorded for the class. */
export function isInstanceMember(decorator: string, target: object, member: unknown): member is string {
  if (typeof member === 'object' && member !== null) {
    throw new ConstraintDeclarationError({
      code: 'invalid-declaration',
      location: `@${decorator}`,
      problem: 'it was compiled as a standard decorator',
      remedy: 'Compile with experimentalDecorators and emitDecoratorMetadata',
    });
  }
  const isStatic = typeof target === 'function';
  if (!isStatic && typeof member === 'string') return true;
  const prototype = isStatic ? (target.prototype as object) : target;
  const [place, remedy] =
    member === undefined
      ? ['a constructor parameter', 'Constrain a property or a method instead']
      : isStatic
        ? ['a static member', 'Make it an instance member']
        : ['a member with a symbol key', 'Give the member a string key'];
  declarationsOf(prototype).problems.push({
    code: 'never-runs',
    location: `${nameOf(prototype.constructor as Class)}.${String(member ?? 'constructor')}`,
    problem: `@${decorator} on ${place} would never run`,
    remedy,
  });
  return false;
}

/** Records a constraint in front of those already recorded, since decorators run from bottom to top. */
export function declareConstraint(
  constraint: Constraint,
  target: object,
  member: string | symbol | undefined,
  place: number | PropertyDescriptor | undefined,
): void {
  if (typeof target === 'function' && member === undefined && place === undefined) {
    declarationsOf(target.prototype as object).onClass.unshift(constraint);
  } else if (!isInstanceMember(constraint.code, target, member)) {
    return;
  } else if (typeof place === 'number' && !isAccessor(target, member)) {
    const { parameters } = constrainedMethodOf(target, member);
    parameters[place] = inFront(constraint, parameters[place]);
  } else if (typeof place === 'object' && typeof place.value === 'function') {
    const method = constrainedMethodOf(target, member);
    method.onMethod = inFront(constraint, method.onMethod);
  } else {
    if (typeof place === 'number') (declarationsOf(target).constrainedSetters ??= new Set()).add(member);
    const { properties } = declarationsOf(target);
    properties.set(member, inFront(constraint, properties.get(member)));
  }
}

/** A new list of the exact size: growing one in place reserves room for sixteen more. */
function inFront(constraint: Constraint, later: readonly Constraint[] | undefined): Constraint[] {
  return later ? [constraint].concat(later) : [constraint];
}

function isAccessor(prototype: object, member: string): boolean {
  return Object.getOwnPropertyDescriptor(prototype, member)?.set !== undefined;
}
