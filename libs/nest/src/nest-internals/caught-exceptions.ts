import type { Class } from '../../../core/src/internal.js';
import { configOf, moduleRefOf, type NestModule } from './container.js';
import { enhancersOf } from './enhancers.js';

/** The arguments of `@Catch` on all the filters of a handler: global ones, and those of its class and its method. */
export function caughtExceptionsOf(module: NestModule, type: Class, method: object): unknown[] {
  const config = configOf(moduleRefOf(module));
  const filters = [
    ...config.getGlobalFilters(),
    ...config.getGlobalRequestFilters().flatMap(({ metatype }) => (metatype as object | null) ?? []),
    ...[type, method].flatMap((target) => enhancersOf(target, 'filter')),
  ];
  return filters.flatMap((filter) => {
    const filterClass = typeof filter === 'function' ? filter : filter.constructor;
    return (Reflect.getMetadata('__filterCatchExceptions__', filterClass) ?? []) as unknown[];
  });
}
