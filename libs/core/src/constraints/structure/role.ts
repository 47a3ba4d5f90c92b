import type { Definition, Role } from '../definition.js';

/** The definition of a built-in that shapes the plan. Its attributes are internal, so violations show none. */
export function defineRole(name: string, role: Role): Definition {
  return Object.freeze({ name, role, builtIn: true, shownParams: () => ({}) });
}
