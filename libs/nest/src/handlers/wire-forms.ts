import type { IParseOptions } from 'qs';
import {
  getOrCreate,
  isIndexKey,
  isObject,
  isPlainObject,
  parseJson,
  readFromText,
} from '../../../core/src/internal.js';
import { isStructured, type InputStructure } from './input-structure.js';
import { loadQs } from './qs.lazy.js';

// Reads the forms in which HTTP clients write lists and objects as text. Other text is left for validation to report.

type Fields = Record<string, unknown>;

/**
 * Allows an object and a list for each level of the default depth limit, and one more level for validation to refuse.
 */
const maxDepth = 2 * 257;

// Indexes are parsed as keys until the declaration says that they belong to a list, so a huge index allocates nothing.
const brackets: IParseOptions = { depth: maxDepth, parseArrays: false, plainObjects: true };

/** The value that `name` and its bracketed forms spell together, or undefined if `fields` has no bracketed form. */
export function bracketedValue(fields: unknown, name: string, keys = bracketedKeysOf(fields, name)): unknown {
  if (keys.length === 0) return undefined;
  const spelled = new Map<string, unknown>();
  for (const key of [name, ...keys]) {
    // `ids[]` is a repeated `ids`. The stem is replaced, since it may hold anything.
    const path = `value${key.slice(name.length).replace(/\[\]$/, '')}`;
    const value = Object.hasOwn(fields as Fields, key) ? (fields as Fields)[key] : undefined;
    if (value === undefined) continue;
    spelled.set(path, spelled.has(path) || key.endsWith('[]') ? [spelled.get(path) ?? [], value].flat() : value);
  }
  const { value: repeated, ...nested } = Object.fromEntries(spelled);
  const { value: keyed } = loadQs().parse(nested as Record<string, string>, brackets);
  if (repeated === undefined || keyed === undefined) return repeated ?? keyed;
  return [isPlainObject(keyed) && hasIndexes(keyed, false) ? Object.values(keyed) : keyed, repeated].flat();
}

function bracketedKeysOf(fields: unknown, name: string): string[] {
  return isObject(fields) ? Object.keys(fields).filter((key) => key.startsWith(`${name}[`)) : [];
}

/**
 * The bracketed keys by their stem, such as `ids` for `ids[0]`. It takes one pass, since the client chooses the number
 * of stems.
 */
function bracketedByStem(fields: Fields): Map<string, string[]> {
  const byStem = new Map<string, string[]>();
  for (const key of Object.keys(fields)) if (key.includes('[')) getOrCreate(byStem, stemOf(key), () => []).push(key);
  return byStem;
}

function stemOf(key: string): string {
  return key.split('[', 1)[0] as string;
}

/** A whole query or form, with the bracketed keys of its declared lists and objects put together. */
export function readFields(fields: Fields, structure: InputStructure, structured: readonly string[]): Fields {
  let result = fields;
  const byStem = bracketedByStem(fields);
  const others = structure.isObject && isStructured(structure.member()) ? otherStemsOf(fields, structure) : [];
  for (const name of others.length > 0 ? [...structured, ...others] : structured) {
    const keys = byStem.get(name) ?? [];
    const gathered = bracketedValue(fields, name, keys);
    const given = Object.hasOwn(fields, name) ? fields[name] : undefined;
    const value = readField(gathered ?? given, structure.properties().get(name) ?? structure.member());
    if (value === given) continue;
    if (result === fields) result = editable(fields);
    for (const key of gathered === undefined ? [] : keys) {
      if (!structure.properties().has(key)) Reflect.deleteProperty(result, key);
    }
    result[name] = value;
  }
  return result;
}

/** The names that a record or an index signature takes. */
function otherStemsOf(fields: Fields, structure: InputStructure): string[] {
  const stems = new Set(Object.keys(fields).map(stemOf));
  return [...stems].filter((stem) => stem !== '' && stem !== '__proto__' && !structure.properties().has(stem));
}

/** One value of a query or form: JSON text becomes the declared object, and indexes the declared list. */
export function readField(value: unknown, structure: InputStructure, depth = 0): unknown {
  if (!isStructured(structure) || depth > maxDepth) return value;
  if (typeof value === 'string') return structure.hasParser ? value : (declaredJson(value, structure) ?? value);
  if (Array.isArray(value) || (isPlainObject(value) && structure.isList && hasIndexes(value, structure.isObject))) {
    return Object.values(value).map((member) => readField(member, structure.member(), depth + 1));
  }
  if (!isPlainObject(value)) return value;
  const partAt = (key: string): InputStructure => structure.properties().get(key) ?? structure.member();
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, readField(part, partAt(key), depth + 1)]));
}

/**
 * Whether an object's keys are the indexes of a list. If it could also be a record, they must count up from 0 without a
 * gap.
 */
function hasIndexes(value: Fields, mayBeRecord: boolean): boolean {
  const keys = Object.keys(value);
  return keys.length > 0 && keys.every((key, index) => (mayBeRecord ? key === String(index) : isIndexKey(key)));
}

/**
 * Parses text as JSON if an object or a list of objects is declared. A list of strings is not parsed, since any text
 * could be its only member.
 */
function declaredJson(text: string, structure: InputStructure): unknown {
  const start = text.trimStart()[0];
  const hasStructuredMembers = structure.isList && isStructured(structure.member());
  const isDeclared = start === '{' ? structure.isObject || hasStructuredMembers : start === '[' && hasStructuredMembers;
  const parsed = isDeclared ? parseJson(text) : undefined;
  const isOnlyMember = start === '{' && hasStructuredMembers && parsed && !structure.isObject;
  return readFromText(isOnlyMember ? [parsed] : parsed, text);
}

/** One header, cookie or path parameter in OpenAPI's simple style: `1,2` is a list, and `owner,7` an object. */
export function readDelimited(value: unknown, structure: InputStructure, trims: boolean): unknown {
  if (typeof value !== 'string' || value === '' || !isStructured(structure) || structure.hasParser) return value;
  const json = declaredJson(value, structure);
  if (json !== undefined || structure.isText) return json ?? value;
  const parts = value.split(',').map((part) => (trims ? part.trim() : part));
  if (structure.isList) return readFromText(parts, value);
  if (parts.length % 2 !== 0) return value;
  const entries = parts.flatMap((key, index) => (index % 2 === 0 ? [[key, parts[index + 1]]] : []));
  return readFromText(Object.fromEntries(entries), value);
}

/** All the headers, cookies or path parameters. `sources` has the key that each declared name arrives under. */
export function readDelimitedFields(
  fields: Fields,
  structure: InputStructure,
  sources: ReadonlyMap<string, string>,
  trims: boolean,
): Fields {
  const result = editable(fields);
  for (const [name, source] of sources) {
    if (!Object.hasOwn(fields, source) || fields[source] === undefined) continue;
    result[name] = readDelimited(fields[source], structure.properties().get(name) as InputStructure, trims);
    if (!structure.properties().has(source)) Reflect.deleteProperty(result, source);
  }
  return result;
}

export function withoutFields(value: unknown, isLeftOut: (key: string) => boolean): unknown {
  if (!isObject(value) || Array.isArray(value)) return value;
  const result = editable(value as Fields);
  for (const key of Object.keys(result)) {
    if (isLeftOut(key)) Reflect.deleteProperty(result, key);
  }
  return result;
}

/**
 * A version of `fields` that may be changed. The request's plain objects are copied. An instance was made by a pipe for
 * this call, and needs no copy.
 */
function editable(fields: Fields): Fields {
  return isPlainObject(fields) ? { ...fields } : fields;
}
