import { UnrecoverableError } from 'bullmq';
import { ConstraintDeclarationError, Rules, Valid } from '../../../core/src/index.js';
import { type Class, createBinder, isObject } from '../../../core/src/internal.js';
import { declareCallAdapter, logInvalidEvent, stateOf } from '../../../nest/src/internal.js';

/**
 * For the job parameter of a `@Validated` processor: binds `job.data` to the class and checks it. An invalid job fails
 * at once, without retries, and has the violations as its reason.
 * @example `async process(@ValidJob(() => Order) job: Job<Order>) {}`
 */
export function ValidJob(type: () => Class): ParameterDecorator {
  return (prototype, methodName, index) => {
    if (methodName === undefined || typeof index !== 'number') {
      throw new ConstraintDeclarationError({
        code: 'never-runs',
        location: '@ValidJob',
        problem: "it is not on a method's parameter",
        remedy: 'Put it on the job parameter of process()',
      });
    }
    Rules({ data: Valid(type) })(prototype, methodName, index);
    declareCallAdapter(prototype, methodName, {
      inputs: [{ index, source: 'typed', cascade: false, required: true }],
      binderFor(engine, groups) {
        const bind = createBinder(engine, engine.catalog.rootElement(type()), 'json', groups);
        return ({ [index]: job }) => {
          if (bind && isObject(job) && 'data' in job) job.data = bind(job.data);
        };
      },
      viewOf: (args) => args.map((arg, position) => (position === index && isObject(arg) ? withOnlyData(arg) : arg)),
      refusalOf(exception) {
        logInvalidEvent('Rejected', stateOf(exception).report);
        return Object.assign(new UnrecoverableError(exception.message), { cause: exception });
      },
    });
  };
}

/**
 * A view of the job whose only own property is `data`, so that no other counts as unknown. Null or missing data becomes
 * a string, which fails the type check in every group.
 */
function withOnlyData(job: { readonly data?: unknown }): object {
  return Object.create(job, { data: { value: job.data ?? String(job.data), enumerable: true } }) as object;
}
