// The symbol is in the global registry, because one copy of the library may compile the built-ins of another. Parsed
// input cannot pose as `Code`, since it has no symbol keys.
const text = Symbol.for('nestjs-method-validation.code');

/** A piece of JavaScript. Only the functions of this file make one, so a plain string cannot become source text. */
export interface Code {
  readonly [text]: string;
}

/** The tag for source text. It takes other code and numbers; any other data goes through `SourceBuilder.constant`. */
export function js(written: TemplateStringsArray, ...parts: readonly (Code | number)[]): Code {
  if (!Array.isArray(written.raw)) throw new TypeError('js is a template tag, and cannot be called with text');
  let source = written[0] as string;
  parts.forEach((part, index) => {
    source += (typeof part === 'number' ? String(part) : sourceOf(part)) + written[index + 1];
  });
  return { [text]: source };
}

export const noCode = js``;

/** The only code for `undefined` that `literal` gives, so it can be recognised by identity. */
export const undefinedCode = js`undefined`;

/** Puts each part on a line of its own, unless a separator is given. */
export function join(parts: readonly Code[], separator: Code = js`\n`): Code {
  return { [text]: parts.map(sourceOf).join(sourceOf(separator)) };
}

export function conjunction(conditions: readonly Code[]): Code {
  return conditions.length === 0 ? js`true` : join(conditions, js` && `);
}

export function disjunction(conditions: readonly Code[]): Code {
  return conditions.length === 0 ? js`false` : join(conditions, js` || `);
}

/** The escaped literal for `data`, if it has one. */
export function literal(data: unknown): Code | undefined {
  if (typeof data === 'string' || typeof data === 'boolean' || data === null) return { [text]: JSON.stringify(data) };
  if (data === undefined) return undefinedCode;
  if (Object.is(data, -0)) return js`(-0)`;
  return typeof data === 'number' ? js`(${data})` : undefined;
}

export function sourceOf(code: Code): string {
  const source = (code as Partial<Code> | null | undefined)?.[text];
  if (typeof source !== 'string') throw new TypeError(`Generated code takes only Code, not ${typeof code}`);
  return source;
}
