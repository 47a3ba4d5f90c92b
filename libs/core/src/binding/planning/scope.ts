import type { InstancesNode } from '../../elements/element.js';
import type { CascadeSettings } from '../../model/cascade.js';
import { type Passes, passesKey } from '../../model/running-constraints.js';
import { identityOf } from '../../shared/identity.js';
import type { InputFormat } from '../plan.js';

/** What a value takes from the way that it was reached. */
export interface BindingScope extends CascadeSettings {
  /** It changes beneath text that is parsed. */
  readonly format: InputFormat;
  /** Undefined where each call picks its groups, which it does after binding. */
  readonly passes: Passes | undefined;
  readonly instanceRules: readonly InstancesNode[];
  /** A pipe or a rule source may have made instances of the input. They are bound in place. */
  readonly takesInstances: boolean;
}

/** Equal for scopes in which the subjects are bound alike, for caches. */
export function scopeKey(scope: BindingScope, subjects: readonly unknown[]): string {
  const { partial, unknownProperties, format, passes, takesInstances, instanceRules } = scope;
  const ids = [...subjects, ...instanceRules].map(identityOf);
  return [partial, unknownProperties, format, passes && passesKey(passes), takesInstances, ...ids].join('|');
}
