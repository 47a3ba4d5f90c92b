import { conjunction, disjunction, type Code, join, js, noCode } from '../codegen/code.js';
import { type CharacterSet, overlaps, type Repeat, repeatsOf } from './regexp-shape.js';
import { SourceBuilder } from '../codegen/source-builder.js';

/** Up to this length, comparing character codes beats the cost of entering the RegExp engine. */
const shortText = 16;

/** The scratch variable that the generated function must declare. */
export const characterVariable = js`character`;

/** An expression that is true when the string in `value` matches. */
export function matchSource(regexp: RegExp, value: Code, source: SourceBuilder): Code {
  const native = js`${source.constant(regexp)}.test(${value})`;
  const repeats = repeatsOf(regexp);
  const shortest = repeats?.reduce((sum, { min }) => sum + min, 0) ?? Infinity;
  if (!repeats || shortest > shortText) return native;
  if (repeats.every(({ min, max }) => min === max)) return fixedWidthSource(repeats, value);
  if (!needsNoBacktracking(repeats)) return native;
  return js`(${value}.length > ${shortText} ? ${native} : ${source.constant(scanner(repeats))}(${value}))`;
}

function membershipSource(set: CharacterSet, code: Code): Code {
  const inRange = ([from, to]: CharacterSet[number], operand: Code): Code =>
    from === to ? js`${operand} === ${from}` : js`(${operand} - ${from}) >>> 0 <= ${to - from}`;
  const operandAt = (index: number): Code =>
    set.length === 1 ? code : index === 0 ? js`(${characterVariable} = ${code})` : characterVariable;
  return js`(${disjunction(set.map((range, index) => inRange(range, operandAt(index))))})`;
}

function fixedWidthSource(repeats: readonly Repeat[], value: Code): Code {
  const sets = repeats.flatMap(({ set, min }) => Array<CharacterSet>(min).fill(set));
  const tests = sets.map((set, index) => membershipSource(set, js`${value}.charCodeAt(${index})`));
  return js`(${conjunction([js`${value}.length === ${sets.length}`, ...tests])})`;
}

/** Whether greedy matching is enough. It is if no repeat can match a character that may come after it. */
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
    ({ set, min, max }) => js`
      start = at;
      end = ${max >= shortText ? js`text.length` : js`Math.min(text.length, at + ${max})`};
      while (at < end && ${membershipSource(set, js`text.charCodeAt(at)`)}) at++;
      if (at - start < ${min}) return false;`,
  );
  return new SourceBuilder().build(
    js`return function scan(text) { let at = 0, start, end, ${characterVariable}; ${join(loops, noCode)} return at === text.length; };`,
  );
}
