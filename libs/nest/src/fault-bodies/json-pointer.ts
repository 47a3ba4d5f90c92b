// What RFC 3986 does not allow in a fragment.
const NOT_IN_FRAGMENT = /[^A-Za-z0-9\-._~!$&'()*+,;=:@?]+/g;

/** An RFC 6901 pointer in its URI fragment form, such as `#/items/1/qty`. */
export function toJsonPointer(segments: readonly (string | number)[]): string {
  return `#${segments.map((segment) => `/${encodeToken(String(segment))}`).join('')}`;
}

function encodeToken(key: string): string {
  return wellFormed(key).replaceAll('~', '~0').replaceAll('/', '~1').replace(NOT_IN_FRAGMENT, encodeURIComponent);
}

/** Replaces lone surrogates, which UTF-8 cannot hold. */
function wellFormed(text: string): string {
  return text.replace(/\p{Surrogate}/gu, '\ufffd');
}
