import { dirname, join } from 'node:path';
import { rollup } from 'rollup';

/**
 * A rollup plugin that moves the translations of each built-in from the locales' tables to its definition, so that an
 * application's bundler drops them together. English, and the messages of the engine itself, stay in the tables.
 */
export async function splitTranslations(core, compile) {
  const locales = join(core, 'messages/locales/index.ts');
  const builtIns = join(core, 'constraints/built-in');
  const { output } = await (await rollup({ input: locales, plugins: [compile] })).generate({});
  const { builtInMessages } = await import(`data:text/javascript,${encodeURIComponent(output[0].code)}`);
  const { en, ...translations } = builtInMessages;

  const codeOf = (key) => key.split('.')[0];
  const only = (isWanted) =>
    Object.fromEntries(
      Object.entries(translations).map(([locale, table]) => [
        locale,
        Object.fromEntries(Object.entries(table).filter(([key]) => isWanted(codeOf(key)))),
      ]),
    );
  const definitionsIn = (program) =>
    program.body
      .flatMap(({ declaration }) => declaration?.declarations ?? [])
      .filter(({ id }) => Object.hasOwn(en, id.name));
  const moved = new Set();

  return {
    name: 'split-translations',
    async transform(source, id) {
      if (id === locales) {
        // Transforming the built-ins tells which keys have moved.
        const { importedIds } = await this.load({ id: join(builtIns, 'index.ts'), resolveDependencies: true });
        await Promise.all(importedIds.map((id) => this.load({ id })));
        const tables = { en, ...only((code) => !moved.has(code)) };
        return { code: `export const builtInMessages = ${JSON.stringify(tables, null, 2)};`, map: { mappings: '' } };
      }
      if (dirname(id) !== builtIns) return undefined;
      const definitions = definitionsIn(this.parse(source));
      if (definitions.length === 0) return undefined;
      const code = definitions.reduceRight((text, { id: { name }, init: { start, end } }) => {
        moved.add(name);
        const messages = JSON.stringify(only((code) => code === name));
        return `${text.slice(0, start)}[${text.slice(start, end)}, addBuiltInMessages(() => (${messages}))][0]${text.slice(end)}`;
      }, source);
      // No line has moved, so the source map holds.
      return { code: `${code}\nimport { addBuiltInMessages } from '../../messages/bundles.js';`, map: null };
    },
  };
}
