const ipv4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)\.){3}(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)$/;
/** Groups of hex digits, with at most one `::` among them. */
const hexGroups = /^(?:[\da-f]{1,4}(?::[\da-f]{1,4})*)?(?:::(?:[\da-f]{1,4}(?::[\da-f]{1,4})*)?)?$/i;
const hostname = /^[a-zA-Z\d](?:[a-zA-Z\d-]{0,61}[a-zA-Z\d])?(?:\.[a-zA-Z\d](?:[a-zA-Z\d-]{0,61}[a-zA-Z\d])?)*$/;
const longestIpv6 = 45;

export function isIpv4(text: string): boolean {
  return ipv4.test(text);
}

/** The text forms of RFC 4291, without a zone. */
export function isIpv6(text: string): boolean {
  if (text.length > longestIpv6) return false;
  const groups = text.includes('.') ? withoutIpv4(text) : text;
  if (!hexGroups.test(groups)) return false;
  let colons = 0;
  for (let index = 0; index < groups.length; index++) if (groups[index] === ':') colons++;
  if (!groups.includes('::')) return colons === 7;
  return colons - Number(groups[0] === ':') - Number(groups.endsWith(':')) < 8;
}

/** Puts two groups in the place of an IPv4 address at the end. */
function withoutIpv4(text: string): string {
  const tail = text.lastIndexOf(':') + 1;
  return isIpv4(text.slice(tail)) ? `${text.slice(0, tail)}0:0` : text;
}

/** RFC 1123. */
export function isHostname(text: string): boolean {
  return text.length <= 253 && hostname.test(text);
}
