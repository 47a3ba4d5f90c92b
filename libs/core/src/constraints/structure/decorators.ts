import type { Group } from '../../groups/group.js';
import {
  constrainedMethodOf,
  declarationsOf,
  isInstanceMember,
  methodDeclarationsOf,
} from '../../declarations/declarations.js';
import { type Class, nameOf } from '../../shared/class.js';
import type { Constraint } from '../constraint.js';

/**
 * Constrains a method's return value: the resolved value of a promise, or each item of a stream.
 * @example `@Returns(NotNull(), Valid(() => User)) async find(id: number): Promise<User> { … }`
 */
export function Returns(...constraints: Constraint[]): MethodDecorator {
  return (target, member, descriptor?: PropertyDescriptor) => {
    if (!isInstanceMember('Returns', target, member)) return;
    if (typeof descriptor?.value === 'function') {
      const method = (constraints.length > 0 ? constrainedMethodOf : methodDeclarationsOf)(target, member);
      method.returns = [...constraints, ...method.returns];
      return;
    }
    declarationsOf(target).problems.push({
      code: 'never-runs',
      location: `${nameOf(target.constructor as Class)}.${member}`,
      problem: '@Returns on a field or an accessor would never run',
      remedy: 'Make it a method, or put the constraints directly on the property',
    });
  };
}

/**
 * The decorator that gives a parameter its name in paths. Use it if the real name is minified, or if the parameter is
 * destructured.
 * @example `find(@Named('id') @Positive() a: number)`
 */
export function Named(name: string): ParameterDecorator {
  return (target, member, index) => {
    if (!isInstanceMember('Named', target, member)) return;
    (methodDeclarationsOf(target, member).names ??= new Map()).set(index, name);
  };
}

/**
 * Redefines `Default` for one class as a sequence, in which `Default` means the class's ungrouped constraints.
 * `Default` must be in the list. Cascaded objects still get `Default`, even when the owner's first step fails. A
 * function picks the sequence for each object.
 * @example `@DefaultGroupSequence([Default, Costly]) class Order { … }`
 */
export function DefaultGroupSequence<T extends object>(
  steps: readonly Group[] | ((object: T) => readonly Group[]),
): (target: Class<T>) => void {
  return (target) => {
    declarationsOf(target.prototype as object).defaultSequence = steps;
  };
}
