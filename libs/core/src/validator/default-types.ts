import type { ValueClass } from '../elements/value-classes.js';
import type { ProjectTypes } from '../model/project-types.js';
import { sharedState } from '../shared/global-state.js';

/** Links a loaded table for a validator with those value types. */
export type TypesSource = (valueTypes: readonly ValueClass[]) => ProjectTypes | undefined;

/** The declared types of the validators that no application has configured. `useDeclaredTypes` sets them. */
export const defaultTypes: { source?: TypesSource } = sharedState('defaultTypes', () => ({ source: undefined }));
