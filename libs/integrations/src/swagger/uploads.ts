import type { JsonSchema } from '../../../core/src/index.js';
import {
  anything,
  cascadesOf,
  type Catalog,
  type Element,
  type MethodModel,
  type Shape,
} from '../../../core/src/internal.js';
import { type FileField, uploadsAt } from '../../../nest/src/internal.js';
import type { Route } from './routes.js';

/** The files that a route takes. */
export interface Upload {
  readonly files: readonly [name: string, Shape][];
  /** The route takes files under names that we do not know. */
  readonly takesAnyName: boolean;
  readonly isRequired: boolean;
}

const file: JsonSchema = { type: 'string', format: 'binary' };

export function uploadOf(
  route: Route,
  catalog: Catalog,
  method: MethodModel,
  shapeOf: (element: Element) => Shape,
): Upload | undefined {
  const uploads = uploadsAt(route.controller, route.name, route.method);
  if (!uploads) return undefined;
  const { fields = [], indexes } = uploads;
  const elements = method.parameters.filter(({ index }) => indexes.includes(index)).map(({ element }) => element);
  const files = fields.map((field): [string, Shape] => {
    // `FileFieldsInterceptor` gives an object with a list for each name.
    const named = elements
      .flatMap(cascadesOf)
      .flatMap((cascade) => catalog.modelAt(cascade).properties.get(field.name)?.element ?? []);
    return [field.name, fileShape(field, (named.length > 0 || fields.length > 1 ? named : elements).map(shapeOf))];
  });
  return { files, takesAnyName: !uploads.fields, isRequired: files.some(([, { optional }]) => !optional) };
}

/**
 * Only a file's constraints on presence and count describe the request. The others are about the object that the upload
 * interceptor makes.
 */
function fileShape({ maxCount }: FileField, shapes: readonly Shape[]): Shape {
  const optional = shapes.every((shape) => shape.optional);
  if (maxCount === 1) return { ...anything, schema: file, optional };
  const countsOf = (keyword: string): number[] => shapes.flatMap(({ schema }) => (schema[keyword] as number) ?? []);
  const [minItems, maxItems] = [
    Math.max(0, ...countsOf('minItems')),
    Math.min(maxCount ?? Infinity, ...countsOf('maxItems')),
  ];
  const schema = {
    type: 'array',
    items: file,
    ...(minItems > 0 && { minItems }),
    ...(maxItems < Infinity && { maxItems }),
  };
  return { ...anything, schema, optional: optional && minItems === 0 };
}
