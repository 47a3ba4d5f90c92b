import { js } from '../../codegen/code.js';
import { defineBuiltIn } from '../define-constraint.js';
import { checkChoice, checkFlag, isStringList } from './support/attributes.js';
import { commonAddress, commonAddressLength, isEmailAddress } from './support/email-address.js';
import { forString } from './support/expressions.js';
import { isHostname, isIpv4, isIpv6 } from './support/hosts.js';
import { defineStringFormat } from './support/string-format.js';
import { isUri, isUrl } from './support/uri.js';

/** The attributes of `Email`. */
export interface EmailOptions {
  /** Admits a domain without a dot, as in `root@localhost`. Default false. */
  readonly allowDotless?: boolean;
}

/** The attributes of `Url`. */
export interface UrlOptions {
  /** The allowed protocols, without the colon. Default `['http', 'https']`. */
  readonly protocols?: readonly string[];
  /** Refuses IP addresses and hosts such as `localhost`. Default false. @example `Url({ requireTld: true })` */
  readonly requireTld?: boolean;
}

/** The attributes of `IpAddress`. */
export interface IpAddressOptions {
  /** Requires an address of that version. Either by default. */
  readonly version?: 4 | 6;
}

/**
 * Requires an email address: a mailbox of RFC 5321, non-ASCII included, of at most 254 octets with 64 before the at
 * sign.
 * @example `invite(@Email() address: string)`
 */
export const Email = defineBuiltIn<EmailOptions>({
  name: 'Email',
  publicParams: ['allowDotless'],
  accepts: ['string'],
  checkParams: ({ allowDotless }) => checkFlag('allowDotless', allowDotless),
  test:
    ({ allowDotless = false }) =>
    (value) =>
      typeof value === 'string' && isEmailAddress(value, allowDotless),
  inline: (_, scope) =>
    forString(
      scope,
      js`(${scope.value}.length <= ${commonAddressLength} && ${scope.matches(commonAddress)}) || ${scope.fallback}`,
    ),
  jsonSchema: { format: 'email' },
});

/** Requires an absolute URI of RFC 3986, of any scheme and in ASCII. @example `@Uri() problemType: string;` */
export const Uri = defineStringFormat('Uri', isUri, { format: 'uri' });

/**
 * Requires a URL with a host, as browsers parse it, without white space or backslashes. It checks the form alone, so by
 * default `localhost` and private addresses pass.
 * @example `register(@Url({ protocols: ['https'] }) webhook: string)`
 */
export const Url = defineBuiltIn<UrlOptions>({
  name: 'Url',
  publicParams: ['protocols', 'requireTld'],
  defaults: { protocols: Object.freeze(['http', 'https']) },
  accepts: ['string'],
  checkParams: ({ protocols, requireTld }) =>
    isStringList(protocols) && protocols.length > 0 && protocols.every((name) => /^[a-z][a-z\d+.-]*$/i.test(name))
      ? checkFlag('requireTld', requireTld)
      : "protocols must list names without a colon, such as ['https']",
  test: ({ protocols = [], requireTld = false }) => {
    const allowed = new Set(protocols.map((name) => name.toLowerCase()));
    return (value) => typeof value === 'string' && isUrl(value, allowed, requireTld);
  },
  messageVariant: ({ requireTld }) => (requireTld ? 'requireTld' : undefined),
  jsonSchema: { format: 'uri' },
});

/**
 * Requires a host name of RFC 1123, which is never dotted decimal and has no final dot. Punycode labels are not
 * decoded.
 * @example `connect(@Hostname() host: string)`
 */
export const Hostname = defineStringFormat('Hostname', (text) => isHostname(text) && !/^\d+\.[\d.]+$/.test(text), {
  format: 'hostname',
});

/**
 * Requires an IPv4 address without leading zeros, or an IPv6 address without a zone.
 * @example `block(@IpAddress({ version: 4 }) address: string)`
 */
export const IpAddress = defineBuiltIn<IpAddressOptions>({
  name: 'IpAddress',
  publicParams: ['version'],
  accepts: ['string'],
  checkParams: ({ version }) => checkChoice('version', version, [4, 6]),
  test:
    ({ version }) =>
    (value) =>
      typeof value === 'string' && ((version !== 6 && isIpv4(value)) || (version !== 4 && isIpv6(value))),
  jsonSchema: ({ version }) => (version ? { format: `ipv${version}` } : undefined),
  messageVariant: ({ version }) => (version ? 'version' : undefined),
});
