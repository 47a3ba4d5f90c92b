import type { INestApplication } from '@nestjs/common';
import { SwaggerModule } from '@nestjs/swagger';
import type { JsonSchema } from '../../../core/src/index.js';
import { type Class, getOrCreate, levelsOf, nameOf } from '../../../core/src/internal.js';
import { apiPropertiesOf, apiSchemaNameOf, isApiPropertyHidden } from '../../../nest/src/internal.js';
import { isPresenceInferred, isTypeInferred } from './inferred-options.js';
import type { Document } from './openapi.js';
import type { Documented } from './overlay.js';

/** What `@ApiProperty`, or the CLI plugin, says of one property. */
export interface DocumentedProperty extends Documented {
  /** Its name in the document. */
  readonly name: string;
  readonly required: boolean;
  /** False where `required` is only the default of the decorator or the plugin. */
  readonly isRequiredGiven: boolean;
  /** The property was inherited through `PartialOf`. */
  readonly partial: boolean;
}

export function schemaNameOf(type: Class): string {
  return apiSchemaNameOf(type) ?? nameOf(type);
}

export function isHidden(type: Class, key: string): boolean {
  return levelsOf(type).some(({ prototype }) => isApiPropertyHidden(prototype, key));
}

class NoRoutes {}

/**
 * Asks @nestjs/swagger to describe classes, including those that it did not reach because only `@Valid` leads to them.
 */
export class DocumentedClasses {
  /** The components that those descriptions refer to. */
  readonly components = new Map<string, JsonSchema>();
  private readonly schemas = new Map<Class, JsonSchema>();

  constructor(
    private readonly app: INestApplication,
    private readonly document: Document,
  ) {}

  /**
   * The documented properties, by key. `Mixin`, `PartialOf` and the like inherit the documentation of their sources.
   */
  propertiesOf(type: Class): Map<string, DocumentedProperty> {
    const found = new Map<string, DocumentedProperty>();
    for (const { prototype, keeps, partial } of levelsOf(type).filter(({ isLeaf }) => isLeaf)) {
      const source = prototype.constructor as Class;
      const { properties = {}, required = [] } = this.schemaOf(source) as {
        properties?: Record<string, JsonSchema>;
        required?: string[];
      };
      for (const [key, options] of apiPropertiesOf(prototype).filter(([key]) => keeps(key))) {
        const { name = key } = options;
        const schema = Object.hasOwn(properties, name) ? properties[name] : undefined;
        if (!schema) continue;
        const isTyped = !isTypeInferred(source, key, options);
        const isRequiredGiven = !isPresenceInferred(source, key, options);
        found.set(key, { name, schema, isTyped, required: required.includes(name), isRequiredGiven, partial });
      }
    }
    return found;
  }

  schemaOf(type: Class): JsonSchema {
    return getOrCreate(this.schemas, type, () => {
      const { openapi, components } = this.document;
      const options = { include: [NoRoutes], extraModels: [type] };
      const made = SwaggerModule.createDocument(this.app, { openapi, info: { title: '', version: '' } }, options);
      const schemas = (made.components?.schemas ?? {}) as Record<string, JsonSchema>;
      for (const [name, schema] of Object.entries(schemas)) this.components.set(name, schema);
      // The document's own copy has the user's options and edits, unless it belongs to another class of that name.
      const [own = {}, published] = [schemas, components?.schemas].map((table) => table?.[schemaNameOf(type)]);
      const keysOf = (schema: JsonSchema): string => Object.keys(schema.properties ?? {}).join();
      return published && keysOf(published) === keysOf(own) ? published : own;
    });
  }
}
