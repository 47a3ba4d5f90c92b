import { join, js } from '../../codegen/code.js';
import { SourceBuilder } from '../../codegen/source-builder.js';
import type { Fields } from './copies.js';
import { isKnown, type ObjectOutline } from './outline.js';

/** The copies of one call so far, for the outlines that can meet an object again. */
export type Copies = Map<ObjectOutline, Map<object, Fields>>;

export type Strip = (value: unknown, copies?: Copies) => unknown;

/** Copies the source's own enumerable properties that are known, in their order. Conditions are asked of `owner`. */
export type CopyKnown = (source: Fields, copy: Fields, copies: Copies | undefined, owner: object) => void;

/** The `Strip` of a property, or undefined where its value goes out whole. */
export type StripAt = (key: string, owner: object) => Strip | undefined;

export function interpretCopier(outline: ObjectOutline, stripAt: StripAt): CopyKnown {
  return (source, copy, copies, owner) => {
    for (const key of Object.keys(source)) {
      if (!isKnown(outline, key) || key === '__proto__') continue;
      const strip = stripAt(key, owner);
      copy[key] = strip ? strip(source[key], copies) : source[key];
    }
  };
}

/** The same with literal property names, for an outline that has neither conditions nor other keys. */
export function generateCopier({ properties }: ObjectOutline, stripAt: StripAt): CopyKnown {
  const source = new SourceBuilder();
  const { constant } = source;
  const cases = [...properties.keys()]
    .filter((key) => key !== '__proto__')
    .map((key) => {
      const strip = stripAt(key, {});
      const stripped = strip
        ? js`typeof value === 'object' && value !== null ? ${constant(strip)}(value, copies) : value`
        : js`value`;
      return js`case ${constant(key)}: value = source[key]; copy[${constant(key)}] = ${stripped}; break;`;
    });
  return source.build(js`const { hasOwnProperty } = Object.prototype;
    return function copyKnown(source, copy, copies) {
      for (const key in source) {
        if (!hasOwnProperty.call(source, key)) continue;
        let value;
        switch (key) { ${join(cases)} }
      }
    };`);
}
