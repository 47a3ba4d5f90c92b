import type { ExecutionContext } from '@nestjs/common';
import Negotiator from 'negotiator';
import { negotiateLocale } from '../faults/accept-language.js';
import { transportOf } from '../filters/constraint-violation.filter.js';

const MAX_HEADER_LENGTH = 512;

/**
 * The client's best language that there are messages for, or else its best. The region stays, as in `de-AT`: messages
 * fall back by themselves, and a rule may depend on it.
 */
export function requestLocale(context: ExecutionContext, locales: readonly string[]): string | undefined {
  const header = transportOf(context)?.acceptLanguage(context);
  if (typeof header !== 'string') return undefined;
  const headers = { 'accept-language': header.slice(0, MAX_HEADER_LENGTH) };
  const wanted = new Negotiator({ headers }).languages().flatMap(canonical);
  return wanted.find((locale) => negotiateLocale(locale, locales)) ?? wanted[0];
}

/** Nothing for `*` or a malformed tag, so that the result is safe to hand to `Intl`. */
function canonical(tag: string): string[] {
  try {
    return Intl.getCanonicalLocales(tag.replaceAll('_', '-'));
  } catch {
    return [];
  }
}
