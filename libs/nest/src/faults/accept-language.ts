import Negotiator from 'negotiator';

// Far more than any browser sends; it bounds the work that one header can cause.
const MAX_HEADER_LENGTH = 512;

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

/** The same choice with its region, as in `de-AT`: messages fall back by themselves, and a rule may depend on it. */
export function requestedLocale(header: string, locales: readonly string[]): string | undefined {
  const { range, locale } = chooseLanguage(header, locales);
  return (range && canonical(range)) ?? locale;
}

function chooseLanguage(header: string, locales: readonly string[]): LanguageChoice {
  const ranges = new Negotiator({ headers: { 'accept-language': header.slice(0, MAX_HEADER_LENGTH) } }).languages();
  // The default locale satisfies `*`, so nothing behind it counts.
  if (ranges.includes('*')) ranges.length = ranges.indexOf('*');
  const known = locales.map(normalize);
  for (const range of ranges) {
    const index = closestTo(normalize(range), known);
    if (index >= 0) return { range, locale: locales[index] };
  }
  return { range: ranges.find(canonical), locale: undefined };
}

/** Undefined for a malformed tag, so that the result is safe to hand to `Intl`. */
function canonical(tag: string): string | undefined {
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
