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
  /** A call that gives the translations of some codes. It names each key once, and not once for each locale. */
  const only = (isWanted) => {
    const keys = Object.keys(en).filter((key) => isWanted(codeOf(key)));
    const rows = [keys, ...Object.values(translations).map((table) => keys.map((key) => table[key] ?? ''))];
    if (rows.flat().some((text) => /[|~]/.test(text))) throw new Error('A built-in translation may not hold | or ~.');
    return `unpack(${JSON.stringify(rows.map((row) => row.join('|')).join('~'))})`;
  };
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
        const code = `
          import { en } from './en.js';
          const locales = ${JSON.stringify(Object.keys(translations))};
          export function unpack(text) {
            const [keys, ...rows] = text.split('~').map((row) => row.split('|'));
            const tableOf = (row) => Object.fromEntries(keys.map((key, at) => [key, row[at]]).filter(([, text]) => text));
            return Object.fromEntries(locales.map((locale, at) => [locale, tableOf(rows[at])]));
          }
          export const builtInMessages = { en, ...${only((code) => !moved.has(code))} };`;
        return { code, map: { mappings: '' } };
      }
      if (dirname(id) !== builtIns) return undefined;
      const definitions = definitionsIn(this.parse(source));
      if (definitions.length === 0) return undefined;
      const code = definitions.reduceRight((text, { id: { name }, init: { start, end } }) => {
        moved.add(name);
        const messages = only((code) => code === name);
        return `${text.slice(0, start)}[${text.slice(start, end)}, addBuiltInMessages(() => ${messages})][0]${text.slice(end)}`;
      }, source);
      // No line has moved, so the source map holds.
      const imports = `
        import { addBuiltInMessages } from '../../messages/bundles.js';
        import { unpack } from '../../messages/locales/index.js';`;
      return { code: code + imports, map: null };
    },
  };
}
