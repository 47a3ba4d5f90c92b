import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { MessageBundles } from '../../../core/src/index.js';
import { getOrCreate } from '../../../core/src/internal.js';
import { type BundleEntry, documentEntries, propertiesEntries } from './bundle-entries.js';
import { localeOf, mayBeLatin1 } from './bundle-name.js';
import { quote } from './document.js';
import { readOrRefuse, refuse, SourceFile, toPath } from './source-file.js';

/** Hidden files are left out: editors and macOS keep their own beside the real ones. */
const bundleFile = /^[^.].*\.(?:properties|json|ya?ml)$/i;

/**
 * Reads the message bundles of a directory, such as `messages_de.properties`, into the `messages` option.
 * @example `ValidationModule.forRoot({ messages: loadMessages('config/messages') })`
 */
export function loadMessages(directory: string | URL): MessageBundles {
  const folder = toPath(directory);
  const names = readOrRefuse(folder, () => readdirSync(folder)).filter((name) => bundleFile.test(name));
  if (names.length === 0) refuse(folder, 'it holds no message bundle', 'Add one, such as messages_de.properties');

  const bundles = new Map<string, Map<string, BundleEntry>>();
  for (const path of names.sort().map((name) => join(folder, name))) {
    const locale = localeOf(path);
    const bundle = getOrCreate(bundles, locale, () => new Map());
    for (const entry of entriesOf(path, locale)) {
      const earlier = getOrCreate(bundle, entry.key, () => entry);
      if (earlier.template !== entry.template) {
        refuse(entry.place(), `${quote(entry.key)} has another message at ${earlier.place()}`, 'Keep one of them');
      }
    }
  }
  return Object.fromEntries([...bundles].map(([locale, bundle]) => [locale, templatesOf(bundle)]));
}

function entriesOf(path: string, locale: string): BundleEntry[] {
  return /\.properties$/i.test(path)
    ? propertiesEntries(new SourceFile(path, { allowLatin1: mayBeLatin1(locale) }))
    : documentEntries(new SourceFile(path));
}

function templatesOf(bundle: ReadonlyMap<string, BundleEntry>): Record<string, string> {
  return Object.fromEntries([...bundle].map(([key, { template }]) => [key, template]));
}
