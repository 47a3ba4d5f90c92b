import { type Document, referenceTo } from './openapi.js';

const ILLEGAL = /[^\w.-]/gu;

/**
 * A copy of the document in which no two places share an object, which YAML would print as an alias, and in which each
 * schema has a name that OpenAPI allows. A class's own name may hold `$` or any letter.
 */
export function withLegalNames(document: Document): Document {
  const schemas = Object.entries(document.components?.schemas ?? {});
  const taken = new Set(schemas.map(([name]) => name));
  const references = new Map<unknown, string>();
  const renamed = schemas.map(([name, schema]) => {
    const wanted = legalName(name);
    if (wanted === name) return [name, schema] as const;
    let free = wanted;
    for (let count = 2; taken.has(free); count++) free = `${wanted}_${count}`;
    taken.add(free);
    for (const spelling of [name, encodeURIComponent(name)]) references.set(referenceTo(spelling), referenceTo(free));
    return [free, schema] as const;
  });
  const components = { ...document.components, schemas: Object.fromEntries(renamed) };
  const text = JSON.stringify({ ...document, components }, (_, value: unknown) => references.get(value) ?? value);
  return JSON.parse(text) as Document;
}

/** `Café$` gives `Cafe_`, and `茶` gives `u8336`. */
function legalName(name: string): string {
  const spell = (character: string): string =>
    character < '\x80' ? '_' : `u${character.codePointAt(0)?.toString(16)}`;
  return (
    name
      .normalize('NFKD')
      .replace(/[\u0300-\u036f]/g, '')
      .replace(ILLEGAL, spell) || 'Object'
  );
}
