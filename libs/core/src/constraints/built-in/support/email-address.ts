import { isHostname, isIpv4, isIpv6 } from './hosts.js';

/** Everyday addresses. Up to `commonAddressLength`, one that matches cannot break a length limit. */
export const commonAddress = /^[\w+-]+(?:\.[\w+-]+)*@(?:[a-zA-Z\d]+(?:-[a-zA-Z\d]+)*\.)+[a-zA-Z]{2,}$/;
export const commonAddressLength = 64;

const dotAtom = /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*$/;
const quotedString = /^"(?:[ !#-[\]-~]|\\[ -~])*"$/;
const visibleNonAscii = /[^\p{ASCII}\p{C}\p{Z}]/gu;
const nonAsciiLetter = /(?!\p{ASCII})[\p{L}\p{M}\p{N}]/gu;

/** The mailbox of RFC 5321, with the non-ASCII characters of RFC 6531. */
export function isEmailAddress(text: string, allowDotless: boolean): boolean {
  if (text.length <= commonAddressLength && commonAddress.test(text)) return true;
  if (!fitsOctets(text, 254)) return false;
  const at = text.lastIndexOf('@');
  return at > 0 && isLocalPart(text.slice(0, at)) && isMailDomain(text.slice(at + 1), allowDotless);
}

/** The limits of RFC 5321 count the octets of UTF-8. */
function fitsOctets(text: string, limit: number): boolean {
  return text.length <= limit && new TextEncoder().encode(text).length <= limit;
}

function isLocalPart(text: string): boolean {
  const ascii = text.replace(visibleNonAscii, 'a');
  return fitsOctets(text, 64) && (dotAtom.test(ascii) || quotedString.test(ascii));
}

function isMailDomain(text: string, allowDotless: boolean): boolean {
  if (text.startsWith('[') && text.endsWith(']')) {
    const literal = text.slice(1, -1);
    return /^IPv6:/i.test(literal) ? isIpv6(literal.slice('IPv6:'.length)) : isIpv4(literal);
  }
  const endsInNumber = /(?:^|\.)\d+$/.test(text);
  return (allowDotless || text.includes('.')) && !endsInNumber && isHostname(text.replace(nonAsciiLetter, 'a'));
}
