/**
 * A rollup plugin. Defining a built-in is a call, which an application's bundler must keep unless it is told that the
 * call has no side effect. A function around each initialiser makes that hold for its arguments too.
 */
export function pureDefinitions() {
  const mayHaveEffects = ({ type }) => !['ArrowFunctionExpression', 'Literal'].includes(type);
  return {
    name: 'pure-definitions',
    transform(code, id) {
      if (!/[\\/]constraints[\\/]built-in[\\/]/.test(id)) return undefined;
      return this.parse(code)
        .body.flatMap((statement) => (statement.declaration ?? statement).declarations ?? [])
        .flatMap(({ init }) => (init && mayHaveEffects(init) ? init : []))
        .reduceRight(
          (text, { start, end }) =>
            `${text.slice(0, start)}/* @__PURE__ */ (() => (${text.slice(start, end)}))()${text.slice(end)}`,
          code,
        );
    },
  };
}
