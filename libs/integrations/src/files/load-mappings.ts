import {
  type Constraint,
  type ConstraintMapping,
  mapConstraints,
  type MappedRules,
  type MethodRules,
} from '../../../core/src/index.js';
import type { Class } from '../../../core/src/internal.js';
import { ConstraintReader } from './constraint-reader.js';
import { type DocumentNode, quote, readDocument } from './document.js';
import { byName, type ListOrRecord } from './names.js';
import { SourceFile, toPath } from './source-file.js';

/** What the names in a mapping file stand for. */
export interface LoadMappingsOptions {
  /** The classes that the file names, group classes included: a list, or an object by the names that the file uses. */
  readonly types: ListOrRecord<Class>;
  /** The factories of the custom constraints that it names. Built-ins need no listing. None by default. */
  readonly constraints?: ListOrRecord<(...args: never[]) => Constraint>;
}

const formatVersion = 1;

/**
 * Reads a JSON or YAML mapping file into a value for the `mappings` option or `setMappings`.
 * @example `validator.setMappings(loadMappings('config/rules.yaml', { types: [User], constraints: [UserId] }))`
 */
export function loadMappings(
  file: string | URL,
  { types, constraints = [] }: LoadMappingsOptions,
): ConstraintMapping[] {
  const reader = new ConstraintReader(byName('types', types), byName('constraints', constraints));
  const root = readDocument(new SourceFile(toPath(file)));
  checkVersion(root);
  const classes =
    root.members(['version', 'classes']).get('classes') ?? root.refuse('it has no classes', 'Add classes: {}');
  return [...classes.members()].map(([name, entry]) => {
    const type = reader.type(entry, name) as Class<Record<string, unknown>>;
    return mapConstraints(type, readClass(entry, type, reader));
  });
}

/** Comes before all other checks: the keys of a later format are not mistakes. */
function checkVersion(root: DocumentNode): void {
  const version = root.members().get('version') ?? root.refuse('it has no version', `Add version: ${formatVersion}`);
  if (version.data() !== formatVersion && version.value !== String(formatVersion)) {
    version.refuse(`this release reads only version ${formatVersion}`, 'Correct the version, or upgrade the package');
  }
}

function readClass(entry: DocumentNode, type: Class, reader: ConstraintReader): MappedRules {
  const members = entry.members(['properties', 'class', 'methods', 'defaultGroupSequence', 'ignoreDecorators']);
  return {
    properties: mapMembers(members.get('properties'), (property) => reader.constraints(property)),
    class: optionalConstraints(members.get('class'), reader),
    methods: mapMembers(members.get('methods'), (method, name) => {
      const isAbstract = method.members().get('abstract')?.oneOf([true, false]);
      if (!isAbstract && !hasMethod(type.prototype as object, name)) {
        method.refuse(
          `${type.name} has no method ${quote(name)}`,
          'Check the spelling, or add abstract: true if it is abstract',
        );
      }
      return readMethod(method, reader);
    }),
    defaultGroupSequence: members
      .get('defaultGroupSequence')
      ?.items()
      .map((group) => reader.group(group)),
    ignoreDecorators: members.get('ignoreDecorators')?.oneOf([true, false]),
  };
}

function readMethod(entry: DocumentNode, reader: ConstraintReader): MethodRules {
  const members = entry.members(['parameters', 'crossParameter', 'returns', 'abstract']);
  return {
    // A list of lists is required. In a flat list, two constraints meant for one parameter would go to two parameters.
    parameters: members
      .get('parameters')
      ?.items()
      .map((parameter) => parameter.items().map((item) => reader.constraint(item))),
    crossParameter: optionalConstraints(members.get('crossParameter'), reader),
    returns: optionalConstraints(members.get('returns'), reader),
  };
}

function optionalConstraints(entry: DocumentNode | undefined, reader: ConstraintReader): Constraint[] | undefined {
  return entry && reader.constraints(entry);
}

function mapMembers<T>(
  entry: DocumentNode | undefined,
  read: (member: DocumentNode, name: string) => T,
): Record<string, T> {
  return Object.fromEntries([...(entry?.members() ?? [])].map(([name, member]) => [name, read(member, name)]));
}

/** Looks at descriptors, so that no getter runs on the prototype. */
function hasMethod(prototype: object | null, name: string): boolean {
  if (prototype === null) return false;
  const descriptor = Object.getOwnPropertyDescriptor(prototype, name);
  return descriptor
    ? typeof descriptor.value === 'function'
    : hasMethod(Object.getPrototypeOf(prototype) as object | null, name);
}
