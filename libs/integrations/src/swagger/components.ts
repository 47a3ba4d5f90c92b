import type { JsonSchema } from '../../../core/src/index.js';
import {
  anything,
  type Class,
  type ClassModel,
  type Engine,
  levelsOf,
  objectSchema,
  type ObjectShape,
  SchemaWriter,
  type Shape,
} from '../../../core/src/internal.js';
import type { Dialect } from './dialect.js';
import { type DocumentedClasses, type DocumentedProperty, isHidden, schemaNameOf } from './documented-classes.js';
import { type Document, referencesIn, referenceTo, without } from './openapi.js';
import { type Documented, overlay } from './overlay.js';

/**
 * The schemas of classes. They come from the constraints, and what users wrote with @nestjs/swagger takes precedence.
 */
export class Components {
  readonly writer: SchemaWriter;
  private readonly valueTypeNames: readonly string[];

  constructor(
    { catalog, options }: Engine,
    private readonly documented: DocumentedClasses,
    readonly dialect: Dialect,
    /** The components that the given document refers to. */
    private readonly usedBefore: ReadonlySet<string>,
  ) {
    this.valueTypeNames = catalog.valueClasses.map(({ type }) => schemaNameOf(type as Class));
    this.writer = new SchemaWriter(catalog, options.unknownProperties, {
      referenceTo,
      nameOf: schemaNameOf,
      marksDiscriminators: true,
      addsUnknown: ({ type, properties }: ClassModel) =>
        !!type && [...documented.propertiesOf(type).keys()].some((key) => !properties.has(key)),
      isInUse: (name) => usedBefore.has(name),
    });
  }

  overlay(ours: Shape, theirs: Documented): Shape {
    // @nestjs/swagger takes a value type for a model without properties.
    const isValueType = referencesIn(theirs.schema).some((name) => this.valueTypeNames.includes(name));
    const schema = isValueType ? without(theirs.schema, ['$ref', 'allOf', 'type', 'items']) : theirs.schema;
    return overlay(ours, { ...theirs, schema }, (name, theirName) => {
      const type = this.writer.definitions.get(name)?.model.type;
      return (
        !!type && levelsOf(type).some(({ prototype }) => schemaNameOf(prototype.constructor as Class) === theirName)
      );
    });
  }

  /** The object's properties, by their names in the document. */
  propertiesOf(object: ObjectShape): Map<string, Shape> {
    const { type } = object.model;
    if (!type) return new Map(object.properties);
    const documented = new Map(
      [...this.documented.propertiesOf(type)]
        .filter(([key]) => !object.dropsUnknown || object.model.properties.has(key))
        .map(([key, property]) => {
          const name = object.isResult ? undefined : object.model.properties.get(key)?.element.inputKey;
          return name === undefined ? [key, property] : [name, { ...property, name }];
        }),
    );
    const keyOf = (name: string): string =>
      [...object.model.properties.values()].find(({ element }) => element.inputKey === name)?.key ?? name;
    const keys = new Set([...object.properties.keys(), ...documented.keys()]);
    return new Map(
      [...keys]
        .filter((key) => documented.has(key) || !isHidden(type, keyOf(key)))
        .map((key) => {
          const [ours, theirs] = [object.properties.get(key), documented.get(key)];
          return theirs ? [theirs.name, this.property(object, ours, theirs)] : [key, ours as Shape];
        }),
    );
  }

  /**
   * Writes the components that the document's operations lead to, and drops the empty ones that are no longer referred
   * to.
   */
  publish(document: Document): void {
    const schemas = ((document.components ??= {}).schemas ??= {});
    const isEmpty = (name: string): boolean => JSON.stringify(schemas[name]) === '{"type":"object","properties":{}}';
    const empty = [...this.usedBefore].filter(isEmpty);
    const wanted = new Set([...Object.keys(schemas), ...referencesIn(document)]);
    for (const name of wanted) {
      const object = this.writer.definitions.get(name);
      const schema = object ? this.schemaOf(object) : (schemas[name] ?? this.documented.components.get(name));
      if (schema) schemas[name] = schema;
      for (const other of referencesIn(schema)) wanted.add(other);
    }
    const used = new Set(referencesIn(document));
    for (const name of empty) if (!used.has(name)) Reflect.deleteProperty(schemas, name);
  }

  private schemaOf(object: ObjectShape): JsonSchema {
    const { type } = object.model;
    const onClass = type ? without(this.documented.schemaOf(type), ['properties', 'required']) : {};
    return this.dialect({ ...objectSchema({ ...object, properties: this.propertiesOf(object) }), ...onClass });
  }

  private property({ isPartial, isVariant }: ObjectShape, ours: Shape | undefined, theirs: DocumentedProperty): Shape {
    // A bare @ApiProperty() makes a property required. That holds for the class as written, and not for its variants
    // for other groups.
    const isTheirsToSay = !isPartial && !theirs.partial;
    const isGiven = isTheirsToSay && theirs.isRequiredGiven;
    const isRequired = isTheirsToSay && theirs.required && (isGiven || !isVariant || !ours);
    // A required property cannot be `@Null()`, so that constraint is left out. An example is the id of a class that is
    // used for responses too.
    const isContradicted = isRequired && ours?.schema.type === 'null';
    const base = ours && !isContradicted ? ours : { ...anything, nullable: false };
    const optional = isGiven ? !theirs.required : base.optional && !isRequired;
    return this.overlay({ ...base, optional, nullable: base.nullable && !isRequired }, theirs);
  }
}
