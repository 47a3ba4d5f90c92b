import type TS from 'typescript';
import type { TypeEntry } from '../../../../core/src/internal.js';
import { ts } from '../../compiler/typescript.js';

export type TemplateEntry = NonNullable<Extract<TypeEntry, { kind: 'string' }>['template']>;
type Placeholder = TemplateEntry['placeholders'][number];

/** The text that a type admits, as a string or as a key. */
export function templateOf(type: TS.Type): TemplateEntry {
  if (type.isIntersection()) return type.types.map(templateOf).find(isNarrowerThanString) ?? anyText;
  if (!(type.flags & ts.TypeFlags.TemplateLiteral)) return { texts: ['', ''], placeholders: [placeholderOf(type)] };
  const { texts, types } = type as TS.TemplateLiteralType;
  return { texts, placeholders: types.map(placeholderOf) };
}

export function isNarrowerThanString({ texts, placeholders }: TemplateEntry): boolean {
  return texts.some(Boolean) || placeholders.some((placeholder) => placeholder !== 'string');
}

const anyText: TemplateEntry = { texts: ['', ''], placeholders: ['string'] };

/** A placeholder that is not understood, such as a type parameter, admits any text. */
function placeholderOf(type: TS.Type): Placeholder {
  if (type.isIntersection()) return type.types.map(placeholderOf).find((name) => name !== 'string') ?? 'string';
  if (type.flags & ts.TypeFlags.Number) return 'number';
  if (type.flags & ts.TypeFlags.BigInt) return 'bigint';
  return type.flags & ts.TypeFlags.StringMapping ? (type.symbol.name as Placeholder) : 'string';
}
