// What the pipes of a single parameter do to its argument, as in `@Param('id', ParseIntPipe)`.
import * as common from '@nestjs/common';
import { type Class, isObject } from '../../../core/src/internal.js';
import { decoratedParametersOf } from './parameters.js';

export interface OwnPipes {
  /** One of the pipes always gives the same type, as `ParseIntPipe` does. */
  readonly fixType: boolean;
  /** The `items` of a `ParseArrayPipe`. */
  readonly items: unknown;
  /** One of the pipes is not Nest's, and may return anything. */
  readonly hasCustom: boolean;
  /** The pipes that can work on a whole DTO: a `ValidationPipe`, and any that is not Nest's. */
  readonly general: readonly unknown[];
}

// The pipes are listed by name, because older versions of Nest lack some.
const PARSING = ['ParseIntPipe', 'ParseFloatPipe', 'ParseBoolPipe', 'ParseUUIDPipe', 'ParseEnumPipe', 'ParseDatePipe'];
const OTHERS = ['ParseArrayPipe', 'DefaultValuePipe', 'ValidationPipe'];

export function ownPipesOf(type: Class, methodName: string, index: number): OwnPipes {
  const parameter = decoratedParametersOf(type, methodName).find((candidate) => candidate.index === index);
  const pipes = parameter?.pipes?.filter(Boolean) ?? [];
  const lists = pipes.filter((pipe) => pipe instanceof common.ParseArrayPipe);
  const items: unknown = lists.at(-1)?.['options'].items;
  return {
    fixType: items !== undefined || pipes.some((pipe) => isOneOf(PARSING, pipe)),
    items,
    hasCustom: pipes.some(isCustomPipe),
    general: pipes.filter((pipe) => isCustomPipe(pipe) || isOneOf(['ValidationPipe'], pipe)),
  };
}

export function isCustomPipe(pipe: unknown): boolean {
  return !isOneOf(PARSING, pipe) && !isOneOf(OTHERS, pipe);
}

function isOneOf(names: readonly string[], pipe: unknown): boolean {
  const sample: unknown = isObject(pipe) ? pipe : Object.create((pipe as Class).prototype as object);
  return names.some((name) => {
    const known: unknown = Reflect.get(common, name);
    return typeof known === 'function' && sample instanceof known;
  });
}
