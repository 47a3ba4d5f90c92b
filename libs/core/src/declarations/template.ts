import { getOrCreate, unique } from '../shared/collections.js';

export type Placeholder = 'string' | 'number' | 'bigint' | 'Uppercase' | 'Lowercase' | 'Capitalize' | 'Uncapitalize';

/** A template literal type. One placeholder stands between each two texts. */
export interface Template {
  readonly texts: readonly string[];
  readonly placeholders: readonly Placeholder[];
}

/**
 * A piece of a template. `ends` takes the positions at which it may start, in order, and gives those at which it may
 * end. That is linear in the text, where a regular expression would backtrack over each `${string}`.
 */
interface Piece {
  readonly pattern: string;
  readonly ends: (text: string, starts: readonly number[]) => readonly number[];
}

function literal(expected: string): Piece {
  return {
    pattern: expected.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'),
    ends: (text, starts) => starts.filter((at) => text.startsWith(expected, at)).map((at) => at + expected.length),
  };
}

/** `pattern` stands for `characters` in JSON Schema, whose readers may not know Unicode's properties. */
function one(characters: string, pattern = characters): Piece {
  const regexp = new RegExp(characters, 'uy');
  const endAt = (text: string, at: number): number => {
    regexp.lastIndex = at;
    return regexp.test(text) ? regexp.lastIndex : -1;
  };
  return { pattern, ends: (text, starts) => starts.map((at) => endAt(text, at)).filter((end) => end >= 0) };
}

/** Any number of characters, up to the first that `stop` matches. */
function run(stop: string | undefined, pattern: string): Piece {
  const regexp = stop && new RegExp(stop, 'gu');
  return {
    pattern: `${pattern}*`,
    ends(text, starts) {
      const ends: number[] = [];
      for (const start of starts) {
        if (start <= (ends.at(-1) ?? -1)) continue;
        if (regexp) regexp.lastIndex = start;
        const last = (regexp ? regexp.exec(text)?.index : undefined) ?? text.length;
        for (let end = start; end <= last; end++) ends.push(end);
      }
      return ends;
    },
  };
}

function sequence(...pieces: Piece[]): Piece {
  return {
    pattern: pieces.map(({ pattern }) => pattern).join(''),
    ends: (text, starts) => pieces.reduce((at, piece) => (at.length > 0 ? piece.ends(text, at) : at), starts),
  };
}

function either(...pieces: Piece[]): Piece {
  return {
    pattern: `(?:${pieces.map(({ pattern }) => pattern).join('|')})`,
    ends: (text, starts) => unique(pieces.flatMap((piece) => piece.ends(text, starts))).sort((a, b) => a - b),
  };
}

function optional(piece: Piece): Piece {
  return { ...either(piece, literal('')), pattern: `(?:${piece.pattern})?` };
}

function pieceOf(placeholder: Placeholder): Piece {
  const anyText = run(undefined, '[\\s\\S]');
  const digits = sequence(one('[0-9]'), run('[^0-9]', '[0-9]'));
  const [lower, upper] = ['{Changes_When_Uppercased}', '{Changes_When_Lowercased}'];
  switch (placeholder) {
    case 'string':
      return anyText;
    case 'bigint':
      return sequence(optional(literal('-')), digits);
    case 'number': {
      const sign = optional(one('[+-]'));
      const fraction = sequence(literal('.'), digits);
      const mantissa = either(sequence(digits, optional(fraction)), fraction);
      return sequence(sign, mantissa, optional(sequence(one('[eE]'), sign, digits)));
    }
    case 'Uppercase':
      return run(`\\p${lower}`, '[^a-z]');
    case 'Lowercase':
      return run(`\\p${upper}`, '[^A-Z]');
    case 'Capitalize':
      return optional(sequence(one(`\\P${lower}`, '[^a-z]'), anyText));
    case 'Uncapitalize':
      return optional(sequence(one(`\\P${upper}`, '[^A-Z]'), anyText));
  }
}

export interface TemplateMatcher {
  /** As TypeScript writes it, without the backticks. */
  readonly text: string;
  /** For JSON Schema. */
  readonly pattern: string;
  readonly matches: (value: unknown) => boolean;
}

const matchers = new WeakMap<Template, TemplateMatcher>();

export function matcherOf(template: Template): TemplateMatcher {
  return getOrCreate(matchers, template, () => newMatcher(template));
}

function newMatcher({ texts, placeholders }: Template): TemplateMatcher {
  const [first = '', ...others] = texts;
  const whole = sequence(
    literal(first),
    ...placeholders.flatMap((placeholder, index) => [pieceOf(placeholder), literal(others[index] ?? '')]),
  );
  const written = placeholders.map(
    (name, index) => `\${${/^[A-Z]/.test(name) ? `${name}<string>` : name}}${others[index]}`,
  );
  return {
    text: first + written.join(''),
    pattern: `^${whole.pattern}$`,
    matches: (value) => typeof value === 'string' && whole.ends(value, [0]).at(-1) === value.length,
  };
}
