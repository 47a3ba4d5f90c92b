import { ConstraintDeclarationError, type Validator } from '../../../core/src/index.js';
import { asEngineValidator, getOrCreate, nameOf, once, sharedState } from '../../../core/src/internal.js';
import { assertSoundInstance, defaultHost } from './attached-class.js';
import { AttachedClasses } from './attached-classes.js';
import { type Host, standaloneHost } from '../calls/host.js';
import { classOfInstance } from '../reflection/method-origin.js';
import { isValidatedClass } from '../reflection/validated-metadata.js';

const attachments = sharedState('attachments', () => new WeakMap<Validator, AttachedClasses>());
const attachedInstances = sharedState('attachedInstances', () => new WeakSet<object>());
const exemptClasses = once(() => new AttachedClasses(standaloneHost(defaultHost().validator, { enabled: false })));

/**
 * Makes an instance of a `@Validated` class use `validator` from now on, and returns the instance. Advice does not run
 * on an instance that no container manages.
 * @example `const users = attachValidator(new Users(repository), app.get(Validator));`
 */
export function attachValidator<T extends object>(instance: T, validator: Validator): T {
  const type = classOfInstance(instance);
  if (!type || !isValidatedClass(type)) {
    throw new ConstraintDeclarationError({
      code: 'missing-validated',
      location: `attachValidator(${type ? nameOf(type) : 'a plain object'})`,
      problem: 'it is not an instance of a @Validated class, so none of its methods would be checked',
      remedy: 'Put @Validated() on the class',
    });
  }
  const classes = attachments.get(validator) ?? attachThrough(standaloneHost(asEngineValidator(validator)));
  assertSoundInstance(classes.host, type, instance);
  return attach(instance, classes);
}

/**
 * Turns off the checks of one instance, and returns it.
 * @example `const users = withoutValidation(new Users(fakeRepository));`
 */
export function withoutValidation<T extends object>(instance: T): T {
  return attach(instance, exemptClasses());
}

/**
 * Registers `host` for its validator, so that `attachValidator` attaches instances to that host. The first host stays.
 */
export function attachThrough(host: Host): AttachedClasses {
  return getOrCreate(attachments, host.validator, () => {
    const classes = new AttachedClasses(host);
    host.validator.onMappingsChanged(() => classes.rewrapMethods());
    return classes;
  });
}

/**
 * Whether `attachValidator` or `withoutValidation` was called for the instance. The container does not override that.
 */
export function isAttachedByUser(instance: object): boolean {
  return attachedInstances.has(instance);
}

function attach<T extends object>(instance: T, classes: AttachedClasses): T {
  const type = classOfInstance(instance);
  if (!type || !isValidatedClass(type)) return instance;
  classes.attach(instance, type);
  attachedInstances.add(instance);
  return instance;
}
