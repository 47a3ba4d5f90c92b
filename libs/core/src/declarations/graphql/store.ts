// What the decorators of @nestjs/graphql record. Its stores are global, so the package need not be loaded.
import { type Class, classChain } from '../../shared/class.js';

export interface GraphqlField {
  readonly target: unknown;
  readonly name: string;
  readonly schemaName: string;
  /** Gives the type, or that of a list's members. Calling it records in `options` whether it is a list. */
  readonly typeFn?: () => unknown;
  readonly options: { readonly nullable?: boolean | 'items' | 'itemsAndList'; readonly defaultValue?: unknown };
}

/** The members of the store that hold a class's registration. */
const kinds = ['inputType', 'argumentType', 'objectType', 'interface'] as const;
export type GraphqlKind = (typeof kinds)[number];

interface ByName<Value> {
  getByName(name: string): Value;
}

type Recorded = { [Kind in GraphqlKind]?: object } & {
  readonly fields: ByName<GraphqlField | undefined> & { getAll(): GraphqlField[] };
  readonly fieldDirectives: ByName<object[]>;
  readonly fieldExtensions: ByName<object[]>;
};

interface TypeStore {
  readonly metadataByTargetCollection?: { get(type: unknown): Recorded };
  loadClassPluginMetadata(types: { target: unknown }[]): void;
  addClassFieldMetadata(field: GraphqlField): void;
  addDirectivePropertyMetadata(directive: object): void;
  addExtensionsPropertyMetadata(extensions: object): void;
}

/** Most decorators only leave a function here, which records when a schema is built. */
interface LazyStore {
  store(target: unknown, record: () => void, options: { isField: true }): void;
  load(types: readonly unknown[], options: { skipFieldLazyMetadata: true }): void;
}

const stores = globalThis as { GqlTypeMetadataStorage?: TypeStore; GqlLazyMetadataStorageHost?: LazyStore };
const CLASS_TYPE_KEY = 'graphql:class_type';
const MIDDLEWARE_KEY = 'graphql:field_middleware';

function recordedOf(type: unknown): Recorded | undefined {
  return stores.GqlTypeMetadataStorage?.metadataByTargetCollection?.get(type);
}

/** Has a class's fields recorded before a schema is built, as the package's own mapped types do. */
export function loadGraphqlFields(type: Class): void {
  stores.GqlLazyMetadataStorageHost?.load([type], { skipFieldLazyMetadata: true });
}

/** A field that the class declares or inherits, once it is recorded. */
export function graphqlFieldOf(type: Class, key: string): GraphqlField | undefined {
  return classChain(type)
    .map((owner) => recordedOf(owner)?.fields.getByName(key))
    .findLast(Boolean);
}

/** Whether the class or an ancestor has `@InputType`, `@ArgsType`, `@ObjectType` or `@InterfaceType`. */
export function isGraphqlType(type: Class): boolean {
  return stores.GqlTypeMetadataStorage !== undefined && Reflect.hasMetadata(CLASS_TYPE_KEY, type);
}

/** What the class is registered as, or else its nearest ancestor that is, with the fields that it has as that. */
export function readGraphqlType(type: Class): { kinds: GraphqlKind[]; fields: GraphqlField[] } {
  loadGraphqlFields(type);
  // Nest's CLI plugin leaves its fields on the class.
  stores.GqlTypeMetadataStorage?.loadClassPluginMetadata([{ target: type }]);
  const kindsOf = (owner: Class): GraphqlKind[] => kinds.filter((kind) => recordedOf(owner)?.[kind]);
  const own = kindsOf(classChain(type).findLast((owner) => kindsOf(owner).length > 0) ?? type);
  const isInherited = (kind: GraphqlKind): boolean =>
    own.includes(kind) || (kind === 'interface' && own.includes('objectType'));
  const fields = classChain(type)
    .filter((owner) => kindsOf(owner).some(isInherited))
    .flatMap((owner) => recordedOf(owner)?.fields.getAll() ?? []);
  return { kinds: own, fields: [...new Map(fields.map((field) => [field.name, field])).values()] };
}

/**
 * Makes `type` a GraphQL type like `source`, whose details `record` adds. It runs when something first reads the
 * class, and again as the schema is built, since with SWC the CLI plugin's fields arrive only then.
 */
export function declareGraphqlType(type: Class, source: Class, record: () => void): void {
  Reflect.defineMetadata(CLASS_TYPE_KEY, Reflect.getMetadata(CLASS_TYPE_KEY, source), type);
  for (const target of [type, {}]) stores.GqlLazyMetadataStorageHost?.store(target, record, { isField: true });
}

/** Registers a class that the schema shows only through its subclasses. */
export function addAbstractType(type: Class, kind: GraphqlKind): void {
  const recorded = recordedOf(type);
  if (recorded) recorded[kind] ??= { target: type, name: type.name.replace(/\W/g, ''), isAbstract: true };
}

/** Gives `type` a field of another class, with its directives and extensions, unless it has that field. */
export function copyGraphqlField(type: Class, field: GraphqlField, changes: GraphqlField['options']): void {
  const { name, target } = field;
  const [store, source] = [stores.GqlTypeMetadataStorage, recordedOf(target)];
  if (!store || !source || recordedOf(type)?.fields.getByName(name)) return;
  field.typeFn?.();
  store.addClassFieldMetadata({ ...field, target: type, options: { ...field.options, ...changes } });
  for (const one of source.fieldDirectives.getByName(name))
    store.addDirectivePropertyMetadata({ ...one, target: type });
  for (const one of source.fieldExtensions.getByName(name))
    store.addExtensionsPropertyMetadata({ ...one, target: type });
}

/** Middleware may guard a field, and a subclass may add some to a field that it inherits. */
export function copyFieldMiddleware(type: Class, sources: readonly Class[], name: string): void {
  const middleware = sources.flatMap(
    ({ prototype }) => Reflect.getMetadata(MIDDLEWARE_KEY, prototype as object, name) ?? [],
  );
  if (middleware.length > 0)
    Reflect.defineMetadata(MIDDLEWARE_KEY, [...new Set(middleware)], type.prototype as object, name);
}
