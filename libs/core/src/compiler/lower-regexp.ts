import { type CharacterSet, overlaps, type Repeat, repeatsOf } from './regexp-shape.js';
import { SourceBuilder } from '../codegen/source-builder.js';

/** Up to this length, comparing character codes beats the cost of entering the RegExp engine. */
const shortText = 16;

/** The scratch variable that the generated function must declare. */
export const characterVariable = 'character';

/** An expression that is true when the string in `value` matches. */
export function matchSource(regexp: RegExp, value: string, source: SourceBuilder): string {
  const native = `${source.constant(regexp)}.test(${value})`;
  const repeats = repeatsOf(regexp);
  const shortest = repeats?.reduce((sum, { min }) => sum + min, 0) ?? Infinity;
  if (!repeats || shortest > shortText) return native;
  if (repeats.every(({ min, max }) => min === max)) return fixedWidthSource(repeats, value);
  if (!needsNoBacktracking(repeats)) return native;
  return `(${value}.length > ${shortText} ? ${native} : ${source.constant(scanner(repeats))}(${value}))`;
}

function membershipSource(set: CharacterSet, code: string): string {
  const inRange = ([from, to]: CharacterSet[number], operand: string): string =>
    from === to ? `${operand} === ${from}` : `(${operand} - ${from}) >>> 0 <= ${to - from}`;
  const operandAt = (index: number): string =>
    set.length === 1 ? code : index === 0 ? `(${characterVariable} = ${code})` : characterVariable;
  return `(${set.map((range, index) => inRange(range, operandAt(index))).join(' || ')})`;
}

function fixedWidthSource(repeats: readonly Repeat[], value: string): string {
  const sets = repeats.flatMap(({ set, min }) => Array<CharacterSet>(min).fill(set));
  const tests = sets.map((set, index) => membershipSource(set, `${value}.charCodeAt(${index})`));
  return `(${[`${value}.length === ${sets.length}`, ...tests].join(' && ')})`;
}

/** Taking as much as possible is the only way to match if no repeat can take what may come next. */
function needsNoBacktracking(repeats: readonly Repeat[]): boolean {
  return repeats.every(({ set, min, max }, index) => {
    if (min === max) return true;
    const later = repeats.slice(index + 1);
    const firstRequired = later.findIndex((repeat) => repeat.min > 0);
    return (firstRequired < 0 ? later : later.slice(0, firstRequired + 1)).every((next) => !overlaps(set, next.set));
  });
}

function scanner(repeats: readonly Repeat[]): (text: string) => boolean {
  const loops = repeats.map(
    ({ set, min, max }) => `
      start = at;
      end = ${max >= shortText ? 'text.length' : `Math.min(text.length, at + ${max})`};
      while (at < end && ${membershipSource(set, 'text.charCodeAt(at)')}) at++;
      if (at - start < ${min}) return false;`,
  );
  return new SourceBuilder().build(
    `return function scan(text) { let at = 0, start, end, ${characterVariable}; ${loops.join('')} return at === text.length; };`,
  );
}
