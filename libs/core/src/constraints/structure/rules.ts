import type { Constraint, ConstraintOptions, Constraints, UnknownOwner } from '../constraint.js';
import { createConstraint, optionsOf } from '../create-constraint.js';
import { defineRole } from './role.js';

type Leaf = string | number | bigint | boolean | symbol | Date | ((...args: never[]) => unknown);

type MemberOf<T> =
  T extends ReadonlyMap<unknown, infer Value>
    ? Value
    : T extends readonly (infer Item)[] | ReadonlySet<infer Item>
      ? Item
      : string extends keyof T
        ? T[keyof T]
        : never;

/** The rest of a path that has reached a `T`, starting with `.` or `[]`. Recursive types stop after six steps. */
type Continuation<T, Steps extends unknown[]> = Steps['length'] extends 6
  ? never
  : unknown extends T
    ? `.${string}` | `[]${string}`
    : T extends Leaf | null | undefined
      ? never
      : [MemberOf<T>] extends [never]
        ? { [Key in keyof T & string]: `.${Key}` | `.${Key}${Continuation<T[Key], [...Steps, 1]>}` }[keyof T & string]
        : '[]' | `[]${Continuation<MemberOf<T>, [...Steps, 1]>}`;

type WithoutDot<Path> = Path extends `.${infer Rest}` ? Rest : Path;

/** The paths into a `T`, such as `'name'` or `'staff[].address.city'`. */
export type RulePath<T> = unknown extends T ? string : WithoutDot<Continuation<T, []>>;

/** Constraints by path. */
export type PathRules<T> = { readonly [Path in RulePath<T> & string]?: Constraints };

const rules = defineRole('Rules', 'rules');

/**
 * Constrains the inside of a value by path, without touching its class. `[]` stands for the members of a collection,
 * and a path ends at an absent object. Alone it leaves the class's own constraints out; beside `@Valid`, both run.
 * @example `create(@Rules<User>({ id: Null(), 'staff[].address.city': NotBlank() }) user: User)`
 */
export function Rules<T = unknown, Owner = UnknownOwner>(
  paths: PathRules<NoInfer<T>>,
  options?: ConstraintOptions<Owner>,
): Constraint {
  return createConstraint(rules, { ...optionsOf('Rules', options), paths: Object.freeze({ ...paths }) });
}
