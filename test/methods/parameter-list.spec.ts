import { readFileSync } from 'node:fs';
import { expect, it } from '@jest/globals';
import { parse, type Function as FunctionNode, type Pattern } from 'acorn';
import { transformSync } from 'esbuild';
import { readParameterList } from '../../libs/core/src/declarations/parameter-list.js';

function describe(pattern: Pattern) {
  const hasDefault = pattern.type === 'AssignmentPattern';
  const rest = pattern.type === 'RestElement';
  const target = hasDefault ? pattern.left : rest ? pattern.argument : pattern;
  return { name: target.type === 'Identifier' ? target.name : undefined, hasDefault, rest };
}

/** Each function of a program as `toString` gives it, with the parameters that acorn finds. */
function functionsIn(program: string) {
  const found: { source: string; isMethod: boolean; parameters: ReturnType<typeof describe>[] }[] = [];
  const visit = (node: any, parent?: any) => {
    if (typeof node !== 'object' || node === null) return;
    if (/Function/.test(node.type) && parent?.kind !== 'constructor') {
      const isMethod = parent?.value === node && (parent.method || /^(get|set|method)$/.test(parent.kind));
      const source = program.slice((isMethod ? parent : node).start, node.end).replace(/^static\b(?!\s*\()\s*/, '');
      found.push({ source, isMethod, parameters: (node as FunctionNode).params.map(describe) });
    }
    for (const child of Object.values(node)) visit(child, node);
  };
  visit(parse(program, { ecmaVersion: 'latest', sourceType: 'module' }));
  return found;
}

/** As a default, the whole of a function must be read past, and so its body tests the reader too. */
function disagreements(functions: ReturnType<typeof functionsIn>): string[] {
  const differs = (source: string, expected: unknown) =>
    JSON.stringify(readParameterList(source)) !== JSON.stringify(expected);
  const aroundDefault = [
    { name: 'first', hasDefault: true, rest: false },
    { name: 'last', hasDefault: false, rest: false },
  ];
  return functions
    .filter(
      ({ source, isMethod, parameters }) =>
        differs(source, parameters) ||
        differs(`method(first = ${isMethod ? `{${source}}` : source}, last) {}`, aroundDefault),
    )
    .map(({ source }) => source.slice(0, 300));
}

const heads = String.raw`
  m()
  m(a, b,)
  async *m(a, ...b)
  m(...[a, b])
  m({ a, b = 1 }, [c, ...d] = [], { e: { f } } = {})
  m(a = f(1, [2, { b: 3, c: (4, 5) }]), b)
  m(a = ',)', b = "\",)", c = '\\', d)
  m(a = ~,)@{[1, ~@{'}'},~]}\~\@{,$~, b = tag~{~, c)
  m(a = /[/,)]\/,/g, b = /=,/, c)
  m(a = x / 2, b = y / 3, c)
  m(a = (x) / 2, b = y[0] / 3, c = 1. / 2, d = x++ / 2, e = x.in / 2, f = x?.of / 2, g = 1 / 2)
  m(a = {} / 2, b = function () {} / 2, c = class {} / 2, d = ~~ / 2, e = '' / 2, f = /x/ / 2, g = 1 / 2)
  m(a = typeof /,/, b = x ? /,/ : /\)/, c = ++/,/.lastIndex, d = [.../\]/.exec(x)], e)
  m(a = () => { if (x) /}/.test(y); else /}/.test(y); {} /}/.test(y); return /}/; }, b)
  m(a = () => { function f() {} /}/.test(y); class C {} /}/.test(y); try {} catch {} /}/.test(y); }, b)
  m(a = async () => { for await (x of /\)/) /}/.test(y); }, b)
  m(a = (x, y) => x < y, b = x > y, c)
  m /* (x) */ (/* a, */ b /* = 1 */, /* ) */ c)
  m(größe, 名前, gr\u00f6\u{df}e2, $_, async, of)
  [key('(', [1])](a, b)
  'quoted (x)'(a, b)
  "it's"(a)
  1.5(a)
  #hidden(a)
  class(a, b)
  function(a, b)
  async(a, b)
  static async get(a)
  set value(a)`
  .replaceAll('~', '`')
  .replaceAll('@', '$')
  .trim()
  .split(/\n\s*/);

it.each([...heads, 'm(a, // b, it’s (\n c)'])('reads %s as acorn does', (head) => {
  const functions = functionsIn(`class Owner { ${head} {} }`);
  expect(functions).not.toEqual([]);
  expect(disagreements(functions)).toEqual([]);
});

it('reads functions and arrows', () => {
  const functions = functionsIn(
    '[function (a) {}, async function* f(a, b) {}, a => f(b), async a => b, async (a, b) => c]',
  );
  expect(functions).toHaveLength(5);
  expect(disagreements(functions)).toEqual([]);
});

it('finds no parameters in a native function, a bound function or a class', () => {
  const sources = [String(Math.max), String(describe.bind(null)), 'class A extends mix(B) {}', 'class { m(a) {} }'];
  expect(sources.flatMap(readParameterList)).toEqual([]);
});

it.each(['acorn/dist/acorn.mjs', 'luxon/build/es6/luxon.mjs', 'prettier/index.mjs', 'prettier/plugins/markdown.mjs'])(
  'agrees with acorn on each function of %s, as published and minified',
  (file) => {
    const program = readFileSync(`node_modules/${file}`, 'utf8');
    const functions = [program, transformSync(program, { minify: true }).code].flatMap(functionsIn);
    expect(functions.length).toBeGreaterThan(500);
    expect(disagreements(functions)).toEqual([]);
  },
);
