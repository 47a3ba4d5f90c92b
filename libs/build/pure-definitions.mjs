/**
 * A rollup plugin. Defining a built-in or a table is often a call, which an application's bundler must keep unless it
 * is told that the call has no side effect. A function around each initialiser makes that hold for its arguments too.
 */
export function pureDefinitions() {
  const mayHaveEffects = ({ type }) => !['ArrowFunctionExpression', 'Literal'].includes(type);
  return {
    name: 'pure-definitions',
    transform(source, id) {
      if (!/[\\/]core[\\/]src[\\/](constraints|rules-for|binding|schema)[\\/]/.test(id)) return undefined;
      const code = this.parse(source)
        .body.flatMap((statement) => (statement.declaration ?? statement).declarations ?? [])
        .flatMap(({ init }) => (init && mayHaveEffects(init) ? init : []))
        .reduceRight(
          (text, { start, end }) =>
            `${text.slice(0, start)}/* @__PURE__ */ (() => (${text.slice(start, end)}))()${text.slice(end)}`,
          source,
        );
      // No line has moved, so the source map holds.
      return { code, map: null };
    },
  };
}
