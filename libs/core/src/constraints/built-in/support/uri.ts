import { isHostname, isIpv6 } from './hosts.js';

const uriParts = /^[a-zA-Z][a-zA-Z\d+.-]*:(.*)$/s;
const pathAndRest = /^[\w.~!$&'()*+,;=:@%/?-]*(?:#[\w.~!$&'()*+,;=:@%/?-]*)?$/;
const authorityParts = /^(?:[\w.~!$&'()*+,;=:%-]*@)?(?:\[([^\]]*)\]|[\w.~!$&'()*+,;=%-]*)(?::\d*)?$/;
const futureAddress = /^[vV][\da-fA-F][\da-fA-F]*\.[\w.~!$&'()*+,;=:-][\w.~!$&'()*+,;=:-]*$/;
const brokenEscape = /%(?![\da-fA-F]{2})/;

/** An absolute URI of RFC 3986, with or without a fragment. */
export function isUri(text: string): boolean {
  const rest = uriParts.exec(text)?.[1];
  if (rest === undefined || brokenEscape.test(rest)) return false;
  const authority = /^\/\/([^/?#]*)/.exec(rest)?.[1];
  if (authority === undefined) return pathAndRest.test(rest);
  return isAuthority(authority) && pathAndRest.test(rest.slice(authority.length + '//'.length));
}

function isAuthority(text: string): boolean {
  const match = authorityParts.exec(text);
  const literal = match?.[1];
  return match !== null && (literal === undefined || isIpv6(literal) || futureAddress.test(literal));
}

/** The authority is bounded because turning a host into Punycode takes quadratic time. */
const urlStart = /^([a-zA-Z][a-zA-Z\d+.-]*):\/\/[^/?#]{1,2048}(?:[/?#]|$)/;
/** What the URL parser drops or rewrites without complaint, so that another parser might read another address. */
const repairedByParser = /[\s\\\p{Cc}]/u;

/** Everyday URLs: a host in lower case that is not Punycode and ends in letters, and then visible ASCII. */
const commonUrl = /^https?:\/\/(?:[a-z\d]+(?:-[a-z\d]+)*\.)+[a-z][a-z]+(?::\d{1,4})?(?:[/?#][!-[\]-~]*)?$/;
/** A host that ends by this index cannot break a length limit. */
const commonHostEnd = 'http://'.length + 63;

function isCommonUrl(text: string): boolean {
  if (text.length > commonHostEnd) {
    const slash = text.indexOf('/', 'https://'.length);
    if (slash < 0 || slash > commonHostEnd || text.length > 2048) return false;
  }
  return commonUrl.test(text);
}

/** A URL with a host, as browsers and `fetch` parse it. `protocols` are in lower case. */
export function isUrl(text: string, protocols: ReadonlySet<string>, requireTld: boolean): boolean {
  if (isCommonUrl(text)) return protocols.has(text[4] === 's' ? 'https' : 'http');
  return isParsedAsUrl(text, protocols, requireTld);
}

/** Gives the same answers as `isUrl`, at several times the cost. */
export function isParsedAsUrl(text: string, protocols: ReadonlySet<string>, requireTld: boolean): boolean {
  const [start = '', protocol] = urlStart.exec(text) ?? [];
  if (protocol === undefined || !protocols.has(protocol.toLowerCase()) || repairedByParser.test(text)) return false;
  try {
    // The parser refuses nothing that follows the authority.
    const { hostname } = new URL(start);
    if (requireTld && !/\.[a-z][a-z\d-]+\.?$/i.test(hostname)) return false;
    // Underscores and a final dot are not in RFC 1123, but such names resolve.
    return hostname.startsWith('[') || isHostname(hostname.replaceAll('_', 'a').replace(/\.$/, ''));
  } catch {
    return false;
  }
}
