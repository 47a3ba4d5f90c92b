import type { DeclaredTypes } from '../../../nest/src/internal.js';

export type { DeclaredTypes };

/**
 * A placeholder for a project's types. The build replaces the file that exports it. Start-up fails if that has not
 * happened.
 * @example `export { declaredTypes } from 'nestjs-method-validation/declared-types';`
 */
export const declaredTypes: DeclaredTypes = Object.freeze({ format: 0 });
