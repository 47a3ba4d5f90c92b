// What the decorators and the CLI plugin of @nestjs/swagger record.
import { type Class, classChain } from '../../../core/src/internal.js';

/** The options of one property, from `@ApiProperty` and from the CLI plugin alike. */
export interface ApiPropertyOptions {
  readonly name?: string;
  readonly type?: unknown;
  readonly required?: unknown;
  readonly isArray?: boolean;
}

export function apiSchemaNameOf(type: Class): string | undefined {
  return (Reflect.getOwnMetadata('swagger/apiSchema', type) as { name?: string }[] | undefined)?.at(-1)?.name;
}

export function isApiPropertyHidden(prototype: object, key: string): boolean {
  return Reflect.hasMetadata('swagger/apiModelPropertyHidden', prototype, key);
}

export function apiPropertiesOf(prototype: object): [string, ApiPropertyOptions][] {
  return listOf<string>('swagger/apiModelPropertiesArray', prototype)
    .map((entry) => entry.slice(1))
    .map((key) => [key, Reflect.getMetadata('swagger/apiModelProperties', prototype, key) as ApiPropertyOptions]);
}

export function apiPluginOptionsOf(owner: Class, key: string): ApiPropertyOptions | undefined {
  const written = classChain(owner).map((link) =>
    (link as { _OPENAPI_METADATA_FACTORY?(): Record<string, ApiPropertyOptions> })._OPENAPI_METADATA_FACTORY?.(),
  );
  return written.findLast((options) => options?.[key])?.[key];
}

/**
 * The parameters of the method, and then those of its controller. `@ApiHeader` on a controller has a list of its own.
 */
export function apiParametersOf<T>(controller: Class, method: object): T[] {
  return [
    ...listOf<T>('swagger/apiParameters', method),
    ...listOf<T>('swagger/apiParameters', controller),
    ...listOf<T>('swagger/apiHeaders', controller),
  ];
}

/** What `@ApiConsumes` or `@ApiProduces` names. */
export function apiMediaTypesOf(controller: Class, method: object, direction: 'consumes' | 'produces'): string[] {
  const key = direction === 'consumes' ? 'swagger/apiConsumes' : 'swagger/apiProduces';
  return [...listOf<string>(key, controller), ...listOf<string>(key, method)];
}

export function apiOperationIdOf(method: object): string | undefined {
  return (Reflect.getMetadata('swagger/apiOperation', method) as { operationId?: string } | undefined)?.operationId;
}

function listOf<T>(key: string, target: object): T[] {
  return (Reflect.getMetadata(key, target) ?? []) as T[];
}
