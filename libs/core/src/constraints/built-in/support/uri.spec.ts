import { expect, it } from '@jest/globals';
import { isParsedAsUrl, isUrl } from './uri.js';

const schemes = ['http://', 'https://', 'HTTP://', 'httpss://', 'http:/', 'http:///'];
const hosts = [
  ...['a.co', 'a.b', 'a-b.c-d.org', 'a--b.org', '-a.org', 'a-.org', 'a..org', 'a.org.', 'A.org', 'a_b.org', 'org'],
  ...['xn--a.com', 'xn--bcher-kva.com', '1.2.3.4', '1.2.3.999', 'a.0x', 'a.09', '0x.ab', '999.com', 'é.com', 'u@a.co'],
  ...[59, 60, 61, 63, 64].flatMap((length) => [`${'a'.repeat(length)}.co`, `a.${'b'.repeat(length)}`]),
  ...[49, 50, 51].map((labels) => `${'abcd.'.repeat(labels)}com`),
];
const ports = ['', ':', ':0', ':9999', ':65535', ':65536', ':a'];
const rests = ['', '/', '?a/b', '#a', '/%zz[]~', '/a b', '/a\\b', '/\n', '\n', '/\x7f', '/é', `/${'a'.repeat(2100)}`];

it.each([
  [['http', 'https'], false],
  [['http'], true],
  [['https'], true],
])('takes the short cut only to the answer of the URL parser, for %j and requireTld %s', (names, requireTld) => {
  const protocols = new Set(names);
  const urls = schemes.flatMap((scheme) =>
    hosts.flatMap((host) => ports.flatMap((port) => rests.map((rest) => scheme + host + port + rest))),
  );
  const accepted = urls.filter((url) => isUrl(url, protocols, requireTld));
  expect(accepted).toEqual(urls.filter((url) => isParsedAsUrl(url, protocols, requireTld)));
  expect(accepted.length).toBeGreaterThan(100);
});
