import {
  type Class,
  type DeclarationWarning,
  inputElementsOf,
  inspectMethod,
  methodElements,
  warningsOf,
} from '../../../core/src/internal.js';
import type { Host } from '../calls/host.js';
import { externalArgumentsOf } from '../handlers/external-arguments.js';
import { HandlerBindings } from '../handlers/handler-binding.js';
import { handlerProblems, takesConstrainedClass } from '../handlers/handler-problems.js';
import type { Endpoint } from '../nest-internals/hooks/handler-calls.js';
import { describeMethod } from '../reflection/method-description.js';
import { inputWarnings } from './handler-warnings.js';
import { asWarning } from './as-warning.js';
import { missingValidated } from './missing-validated.js';

/** The audit of a handler that a library registers, which start-up could not tell from any other method. */
export function externalWarnings(
  { validator: { engine }, options }: Host,
  subject: Class,
  endpoint: Endpoint,
): DeclarationWarning[] {
  const { type, name, location, validated, isSkipped } = describeMethod(subject, endpoint.methodName, options);
  if (isSkipped || options.enabled === false) return [];
  const { catalog } = engine;
  const inputs = externalArgumentsOf(catalog, type, name, endpoint);
  if (!validated) {
    if (!takesConstrainedClass(engine, type, name, inputs)) return [];
    return [{ ...missingValidated(location, false), code: 'unvalidated-consumer' }];
  }
  const model = catalog.methodModel(type, name, new HandlerBindings(type, name, inputs).inputsFor('json'));
  const { problems, models } = inspectMethod(catalog, model);
  return [
    ...[...problems, ...handlerProblems(engine, model, inputs)].map(asWarning),
    ...warningsOf(catalog, methodElements(model), models, [model]),
    ...inputWarnings(engine, inputElementsOf(model)),
  ];
}
