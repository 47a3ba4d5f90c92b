import type { PipeTransform } from '@nestjs/common';
import { getOrCreate } from '../../../core/src/internal.js';

const known = new WeakMap<object, string[]>();
const taking = new WeakMap<object, boolean>();
const adding = new WeakMap<object, boolean>();

const firstParameter = /^(?:[^(=]*\(\s*|async\s+)?([\w$]+)/;
const assignment = /(?<![\w$.])([\w$]+)((?:\.[\w$]+)+)\s*=(?![=>])/g;
/** Both give a name to the members of a list: `for (const tag of body.tags)` and `body.tags.forEach((tag) => …)`. */
const loop = /([\w$]+)\s+of\s+([\w$.]+)\s*(?=\)|(?:\?\?|\|\|)\s*\[\])/g;
const callback = /(?<![\w$.])([\w$.?]+?)\??\.(?:forEach|map)\(\s*\(?\s*([\w$]+)/g;
const anyRead = /(?<!\.)\.([\w$]+)(?![\w$]|\s*=(?![=>]))|\[['"`]([\w$]+)['"`]\]|\{([^{}]*)\}\s*(?:=|of\b|\)\s*=>)/g;
const read = /(?<![\w$]|[^.]\.)([\w$]+)\??\.([\w$]+)(?![\w$]|\s*=(?![=>]))/g;
const destructuring = /\{([^{}]*)\}\s*=\s*([\w$]+)\s*[;,\n]/g;
const destructuredParameter = /^[^(=]*\(\s*\{([^{}]*)\}/g;
const quotedRead = /\[['"`]([\w$]+)['"`]\](?!\s*=(?![=>]))/g;
/** The object in `findOneBy({ token })` is not the pipe's result, unlike that in `Object.assign(body, { tenantId })`. */
const literalArgument = /(?<=[\w$])(?<!assign|return)\((?:[^(){}]*,)?\s*\{(?:(?!\.\.\.)[^{}])*\}/g;
const spread = /\.\.\.([\w$]+)/g;
const makesResult = /\.\.\.|Object\.assign\(|return\s*\{|=>\s*\(\{/;
/** What follows `...body` or stands in `Object.assign(body, {…})`, if it opens no further object. */
const flatExtension = /^([\w$]+)\s*,[^{]*$|Object\.assign\((?:\{\},\s*)?([\w$]+)\s*,\s*\{[^{]*$/;
const merge = /\.\.\.([\w$.?]*)|Object\.assign\(/g;
const assignedName = /([\w$]+)\s*=(?![=>])/;
const literalKey = /[{,]\s*([\w$]+)\s*(?=[:,}])/g;
const partOfRequest =
  /req(?:uest)?(?:\(\))?\??\.(?:body|query|headers|cookies)\b(?!\s*\??[.[])|\b(?:body|query|headers|cookies)\b[^{};]*\}\s*=\s*(?:this\.)?req/i;
/** The uses of a pipe's input that take nothing out of it. */
const harmlessUses = [
  /return\s*(?:\{\s*\.\.\.)?INPUT\s*(?=[,;}])/,
  /(?:return|(?<=[;{}]))\s*Object\.assign\((?:\{\},\s*)?INPUT\s*,/,
  /INPUT(?:\.[\w$]+|\[(?!INPUT)[\w$.'"]+\])\s*=(?![=>])/,
  /(?:typeof\s+|!)INPUT(?!\s*[.[?])/,
];

/**
 * The keys that a pipe's `transform` sets whatever the client sent, as far as its source shows: `body.tenantId = id`, or
 * `{ ...body, tenantId }`. A key that it also reads from its input is left out, since its value may be the client's.
 * A key that it assigns in a nested object comes with its path, as `tags.tenantId` for each member of `body.tags`.
 * A key of a literal that may become a nested object is listed a second time, as `*.tenantId`.
 */
export function keysWrittenBy(pipe: unknown): string[] {
  const { transform } = pipe as PipeTransform;
  return typeof transform === 'function' ? getOrCreate(known, transform, () => keysWrittenIn(String(transform))) : [];
}

/** The names that a pipe's `transform` reads from any object, which may be a part of its input. */
export function namesReadBy(pipe: unknown): string[] {
  return namesReadIn(String((pipe as PipeTransform).transform));
}

/**
 * Whether a pipe's `transform` only sets keys on its input and hands that on, as `{ ...body, ...scope }` does. It never
 * looks into the input, so every key that it adds is its own, whatever the name.
 */
export function onlyAddsKeys(pipe: unknown): boolean {
  const { transform } = pipe as PipeTransform;
  return typeof transform === 'function' && getOrCreate(adding, transform, () => onlyAddsKeysIn(String(transform)));
}

/** Whether a pipe takes a whole part of the request, as in `{ ...body, ...this.request.query }`. Those keys are the client's. */
export function takesFromRequest(pipe: unknown): boolean {
  const { transform } = pipe as PipeTransform;
  return typeof transform === 'function' && getOrCreate(taking, transform, () => partOfRequest.test(String(transform)));
}

function onlyAddsKeysIn(source: string): boolean {
  const [head = '', name = ''] = firstParameter.exec(source) ?? [];
  if (!/^\s*(?:[,)]|=>)/.test(source.slice(head.length)) || /\barguments\b/.test(source)) return false;
  const input = `(?<![\\w$]|[^.]\\.)${name.replaceAll('$', '\\$')}(?![\\w$])`;
  const harmless = new RegExp(
    harmlessUses.map(({ source: use }) => use.replaceAll('INPUT', () => input)).join('|'),
    'g',
  );
  // An arrow function's own expression is what it returns. Any other `=>` gives its value to the code around it.
  const rest = source.slice(head.length).replace(/^[^{(]*?=>\s*\(?/, 'return ');
  return !new RegExp(input).test(rest.replaceAll(harmless, ' '));
}

function namesReadIn(source: string): string[] {
  return groupsIn(source, anyRead).flatMap((names) => names.join().split(/[^\w$]+/));
}

function keysWrittenIn(source: string): string[] {
  const all = (pattern: RegExp, text = source): string[][] => groupsIn(text, pattern);
  const input = firstParameter.exec(source)?.[1] ?? '';
  // Only the keys after the last spread count, since a spread may override the keys before it.
  const statements = source.replaceAll(literalArgument, '(').split(';');
  const literals = statements.flatMap((part, index) => {
    const holders = [input, assignedName.exec(part)?.[1] ?? input];
    const isOverridden = mergesOtherThan(holders, statements.slice(index + 1).join(';'));
    return makesResult.test(part) && !isOverridden ? part.split('...').slice(-1) : [];
  });
  const inputs = [input, ...all(spread).flat()];
  const readKeys = [
    ...all(read).flatMap(([holder = '', key]) => (inputs.includes(holder) ? key : [])),
    ...all(destructuring).flatMap(([keys = '', holder = '']) => (inputs.includes(holder) ? keys.split(/[^\w$]+/) : [])),
    ...all(destructuredParameter).flatMap(([keys = '']) => keys.split(/[^\w$]+/)),
    ...all(quotedRead).flat(),
  ];
  const ofLiterals = literals.flatMap((literal) => {
    const keys = all(literalKey, literal)
      .flat()
      .filter((key) => !readKeys.includes(key));
    return flatExtension.exec(literal)?.includes(input) ? keys : keys.flatMap((key) => [key, `*.${key}`]);
  });
  return [...pathsAssignedIn(source, input).filter((path) => !readKeys.includes(path)), ...ofLiterals];
}

function pathsAssignedIn(source: string, input: string): string[] {
  const paths = new Map([[input, '']]);
  const lists = [...groupsIn(source, loop), ...groupsIn(source, callback).map((parts) => parts.toReversed())];
  for (const [member = '', list = ''] of lists) {
    const [holder = '', ...keys] = list.split(/\??\./);
    if (paths.has(holder) && member !== input) paths.set(member, [paths.get(holder), ...keys].join('.'));
  }
  return [...source.matchAll(assignment)].flatMap(({ 1: holder = '', 2: keys = '', index }) => {
    if (!paths.has(holder)) return [];
    const path = `${paths.get(holder)}${keys}`.slice(1);
    if (!path.includes('.')) return mergesOtherThan([input], source.slice(index)) ? [] : path;
    // A later spread, even in a list, may put an object of the client's in place of the one that got the key.
    const isOverridden = groupsIn(source.slice(index), merge).some(([merged]) => merged !== input);
    const isRead = namesReadIn(source).includes(path.slice(path.lastIndexOf('.') + 1));
    return isOverridden || isRead ? [] : path;
  });
}

/** Whether the code merges another object, such as `...body.data`, whose keys may override those that were set before. */
function mergesOtherThan(holders: readonly string[], code: string): boolean {
  return groupsIn(code.replaceAll(/\[\s*\.\.\./g, '['), merge).some(([merged = '']) => !holders.includes(merged));
}

function groupsIn(text: string, pattern: RegExp): string[][] {
  return [...text.matchAll(pattern)].map(([, ...parts]) => parts);
}
