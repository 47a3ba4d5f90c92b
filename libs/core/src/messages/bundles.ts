import { BoundedCache, getOrCreate, unique } from '../shared/collections.js';
import { sharedState } from '../shared/global-state.js';
import { en } from './locales/en.js';
import { builtInMessages } from './locales/index.js';

/** Templates by locale and key. The locale `''` is the base bundle, which every locale falls back to. */
export type MessageBundles = Readonly<Record<string, Readonly<Record<string, string>>>>;

type Table = ReadonlyMap<string, string>;

/** The tables that one locale falls back through, the most specific first. */
export class Fallbacks {
  constructor(
    private readonly all: readonly Table[],
    private readonly users: readonly Table[],
  ) {}

  /**
   * The entry from the first table that has any of `keys`, so a user's `Size` outranks the built-in `Size.min`. A
   * built-in table is searched only for the first key that English has: if a translation lacks `Size.min`, its `Size`
   * would state the wrong rule.
   */
  find(keys: readonly string[], from: 'all' | 'users'): string | undefined {
    const builtInKeys = keys.filter((key) => Object.hasOwn(en, key)).slice(0, 1);
    for (const table of this[from]) {
      for (const key of this.users.includes(table) ? keys : builtInKeys) if (table.has(key)) return table.get(key);
    }
    return undefined;
  }
}

const longestLocale = 64;

/** `de_AT` gives `['de-at', 'de']`. */
function fallbackChain(locale: string): string[] {
  const parts = locale.slice(0, longestLocale).toLowerCase().split(/[-_]/).filter(Boolean);
  return parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('-'));
}

function tablesOf(bundles: MessageBundles): Map<string, Table> {
  const tables = new Map<string, Table>();
  for (const [locale, bundle] of Object.entries(bundles)) {
    const tag = fallbackChain(locale)[0] ?? '';
    tables.set(tag, new Map([...(tables.get(tag) ?? []), ...Object.entries(bundle)]));
  }
  return tables;
}

const builtInTables = sharedState('builtInMessages', () => new Map<string, Map<string, string>>());
const unreadBundles = sharedState('unreadBuiltInMessages', (): (() => MessageBundles)[] => []);

/**
 * Adds translations. In the built package each built-in calls this for its own, perhaps from another copy of the
 * library or from a chunk that loads later.
 */
export function addBuiltInMessages(read: () => MessageBundles): void {
  unreadBundles.push(read);
}
addBuiltInMessages(() => builtInMessages);

/** The tables are filled when a message is first needed, which is seldom at start-up. */
function fillBuiltInTables(): void {
  for (const [locale, bundle] of unreadBundles.splice(0).flatMap((read) => Object.entries(read()))) {
    const table = getOrCreate(builtInTables, locale.toLowerCase(), () => new Map<string, string>());
    for (const [key, template] of Object.entries(bundle)) table.set(key, template);
  }
}

/** The user's bundles over the built-in ones. */
export class Bundles {
  /** Every locale that has a bundle, the default first. */
  readonly locales: readonly string[];
  private readonly users: ReadonlyMap<string, Table>;
  private readonly fallbacks = new BoundedCache<string, Fallbacks>(256);

  constructor(
    bundles: MessageBundles,
    readonly defaultLocale: string,
  ) {
    this.users = tablesOf(bundles);
    const names = [defaultLocale, ...Object.keys(bundles), ...Object.keys(builtInMessages)];
    this.locales = unique(names.filter(Boolean).map((name) => name.replaceAll('_', '-')));
  }

  for(locale: string): Fallbacks {
    if (unreadBundles.length > 0) fillBuiltInTables();
    return getOrCreate(
      this.fallbacks,
      locale.length > longestLocale ? (fallbackChain(locale)[0] ?? '') : locale,
      () => {
        const standard = fallbackChain(this.defaultLocale);
        const asked = fallbackChain(locale);
        const user = (tag: string): Table[] => [this.users.get(tag) ?? []].flat();
        const builtIn = (tag: string): Table[] => [builtInTables.get(tag) ?? []].flat();
        const all = [
          ...asked.flatMap((tag) => [...user(tag), ...(standard.includes(tag) ? [] : builtIn(tag))]),
          ...[...standard, ''].flatMap(user),
          ...[...standard, 'en'].flatMap(builtIn),
        ];
        return new Fallbacks(all, [...asked, ...standard, ''].flatMap(user));
      },
    );
  }
}
