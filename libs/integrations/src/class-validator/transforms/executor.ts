import type { ClassTransformOptions } from 'class-transformer';
import { defaultOptions } from 'class-transformer/cjs/constants/default-options.constant.js';
import { TransformOperationExecutor } from 'class-transformer/cjs/TransformOperationExecutor.js';

/** class-transformer's `TransformationType` for input. */
export const PLAIN_TO_CLASS = 0;

/** The steps of `plainToInstance`, which the package exports only as a whole. */
export interface TransformExecutor {
  readonly options: ClassTransformOptions;
  transform(source: undefined, value: unknown, type: unknown, listType: unknown, isMap: boolean): unknown;
  applyCustomTransformations(value: unknown, type: unknown, key: string, input: object, direction: number): unknown;
  getKeys(type: unknown, input: object, isMap: boolean): string[];
}

export function createExecutor(options: ClassTransformOptions | undefined): TransformExecutor {
  const create = TransformOperationExecutor as new (direction: number, options: object) => TransformExecutor;
  return new create(PLAIN_TO_CLASS, { ...defaultOptions, ...options });
}
