import type { ValidatorToken } from '../constraints/constraint-validator.js';
import { tokenName } from '../constraints/structure/validators.js';
import { needsInjection } from '../declarations/nest-conventions.js';
import type { Environment } from '../runtime/call.js';
import { ConstraintDeclarationError } from '../errors/constraint-declaration.error.js';
import type { ValidatorReference } from '../elements/element.js';
import { type Class, isClass, nameOf } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';
import type { ValidatorOptions } from './options.js';

/** Whether `new` alone makes a working validator: it checks values, and has nothing to be injected. */
function isSelfContained(token: unknown): token is Class {
  if (!isClass(token)) return false;
  const { isValid, areValid } = token.prototype as Record<string, unknown>;
  return typeof (isValid ?? areValid) === 'function' && !needsInjection(token);
}

/** The environment of a validator that no container hosts. */
export function standaloneEnvironment(resolve: ValidatorOptions['resolveValidator']): Environment {
  const instances = new WeakMap<ValidatorReference, unknown>();
  const constructed = new WeakMap<Class, unknown>();
  const create = (reference: ValidatorReference): unknown => {
    const token = tokenOf(reference);
    const resolved = resolve?.(token);
    if (resolved !== undefined && resolved !== null) return resolved;
    if (isSelfContained(token)) return getOrCreate(constructed, token, () => Reflect.construct(token, []));
    throw new ConstraintDeclarationError({
      code: 'unresolved-provider',
      location: `@${reference.constraintName}`,
      problem: `its validator ${tokenName(token)} needs injection, and no container manages this call`,
      remedy:
        'Let Nest create the object, use attachValidator(instance, validator), or set the option resolveValidator',
    });
  };
  return {
    resolveValidator: (reference) =>
      instances.get(reference) ?? getOrCreate(instances, reference, () => create(reference)),
    request() {
      throw new ConstraintDeclarationError({
        code: 'no-request',
        location: 'context.request',
        problem: 'there is no request outside a Nest application',
        remedy: 'Use the validator of ValidationModule, with the option requestContext',
      });
    },
    hasRequest: () => false,
    locale: () => undefined,
  };
}

function tokenOf({ token, candidates, constraintName }: ValidatorReference): ValidatorToken {
  const marked = token === undefined ? candidates() : [token];
  if (marked.length === 1) return marked[0] as ValidatorToken;
  throw new ConstraintDeclarationError({
    location: `@${constraintName}`,
    ...(marked.length === 0
      ? {
          code: 'unresolved-provider',
          problem: 'it has no validator',
          remedy: `Give it isValid or validatedBy, or mark a class @ValidatorFor(${constraintName})`,
        }
      : {
          code: 'unresolved-provider',
          problem: `it has several validators: ${candidates().map(nameOf).join(', ')}`,
          remedy: 'Keep one @ValidatorFor',
        }),
  });
}
