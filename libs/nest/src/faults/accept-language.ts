import { loadNegotiator } from './negotiator.lazy.js';

// Far more than any browser sends; it bounds the work that one header can cause.
const MAX_HEADER_LENGTH = 512;
const NOT_ACCEPTABLE = /^\s*([^\s;]+)\s*;\s*q=0(?:\.0*)?\s*$/i;

interface LanguageChoice {
  /** What the client asked for: its best range that has messages, or else its first. */
  readonly range: string | undefined;
  /** The one of the known locales that serves that range. */
  readonly locale: string | undefined;
}

/** The best of `locales` for an Accept-Language header, or undefined for the default. */
export function negotiateLocale(header: string, locales: readonly string[]): string | undefined {
  return chooseLanguage(header, locales).locale;
}

/**
 * The chosen language with the region that the client asked for, as in `de-AT`. A rule may depend on the region, and
 * messages fall back to the language.
 */
export function requestedLocale(header: string, locales: readonly string[]): string | undefined {
  const { range, locale } = chooseLanguage(header, locales);
  return (range && canonicalLanguageTag(range)) ?? locale;
}

function chooseLanguage(fullHeader: string, locales: readonly string[]): LanguageChoice {
  const header = fullHeader.slice(0, MAX_HEADER_LENGTH);
  const Negotiator = loadNegotiator();
  const ranges = new Negotiator({ headers: { 'accept-language': header } }).languages();
  const known = locales.map(normalize);
  const acceptable = withoutExcluded(known, header, ranges);
  for (const range of ranges) {
    // `*` picks the default locale, which is listed first, unless that is excluded. Later ranges then do not count.
    if (range === '*' && acceptable[0] === known[0]) break;
    const closest = range === '*' ? acceptable[0] : acceptable[closestTo(normalize(range), acceptable)];
    if (closest === undefined) continue;
    // The range is dropped if its messages would fall back to an excluded locale, as those of `de-AT` do to `de`.
    const isFaithful = known[closestTo(normalize(range), known)] === closest;
    return { range: isFaithful ? range : undefined, locale: locales[known.indexOf(closest)] };
  }
  const named = ranges.includes('*') ? ranges.slice(0, ranges.indexOf('*')) : ranges;
  return {
    range: named.find((range) => canonicalLanguageTag(range) && closestTo(normalize(range), known) < 0),
    locale: undefined,
  };
}

/** `de;q=0` excludes `de` and `de-CH`, unless a longer range asks for the latter. */
function withoutExcluded(known: readonly string[], header: string, wanted: readonly string[]): readonly string[] {
  const excluded = header.split(',').flatMap((entry) => NOT_ACCEPTABLE.exec(entry)?.[1] ?? []);
  if (excluded.length === 0) return known;
  const longestMatch = (locale: string, ranges: readonly string[]): number =>
    Math.max(0, ...ranges.map((range) => (`${locale}-`.startsWith(`${normalize(range)}-`) ? range.length : 0)));
  return known.filter((locale) => longestMatch(locale, excluded) <= longestMatch(locale, wanted));
}

/** The canonical form of a language tag, or undefined for a malformed one. The result is safe to pass to `Intl`. */
export function canonicalLanguageTag(tag: string): string | undefined {
  try {
    return Intl.getCanonicalLocales(tag.replaceAll('_', '-'))[0];
  } catch {
    return undefined;
  }
}

/** Shortens the range as RFC 4647's lookup does: `de-CH-1996`, `de-CH`, `de`. Failing that, any region will do. */
function closestTo(range: string, known: readonly string[]): number {
  const subtags = range.split('-');
  const tags = subtags.map((_, dropped) => subtags.slice(0, subtags.length - dropped).join('-'));
  // Apple's systems name the script too, and `zh-Hant-TW` is nearer to `zh-TW` than to `zh`.
  if (subtags[1]?.length === 4 && subtags[2]) tags.splice(-1, 0, `${subtags[0]}-${subtags[2]}`);
  const exact = tags.find((tag) => known.includes(tag));
  return known.findIndex((locale) => (exact ? locale === exact : locale.startsWith(`${subtags[0]}-`)));
}

function normalize(tag: string): string {
  return tag.toLowerCase().replaceAll('_', '-');
}
