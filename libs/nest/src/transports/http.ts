import type { IncomingMessage, ServerResponse } from 'node:http';
import { isObject } from '../../../core/src/internal.js';
import { serverErrorBody } from '../fault-bodies/fault-bodies.js';
import type { ClientFault } from '../faults/fault.js';
import { ParameterType } from '../nest-internals/parameters.js';
import type { HasHeaders, InputKind, Transport } from './transport.js';
import { discardUploads, uploadsOf } from './uploads.js';

/** What Express's response and Fastify's reply have in common. */
interface Reply {
  readonly raw?: ServerResponse;
  status(code: number): Reply;
  header(name: string, value: string): Reply;
  getHeader(name: string): unknown;
  send(body: string): unknown;
}

const textContent = /^\s*(?:application\/x-www-form-urlencoded|multipart\/|text\/(?!json))/i;
const header: InputKind = { in: 'header', isText: true };

function part(name: string): InputKind['read'] {
  return (context) => context.getArgByIndex<Record<string, unknown>>(0)[name];
}

export const http: Transport = {
  handlerKind: 'route',
  contextType: 'http',
  // A library that names no context type for its handlers gets this one too.
  isCall(host) {
    const response: unknown = host.switchToHttp().getResponse();
    return isObject(response) && ('send' in response || 'writeHead' in response);
  },
  inputs: {
    [ParameterType.body]: { in: 'body', isContent: true, read: part('body') },
    [ParameterType.query]: { in: 'query', isText: true, read: part('query') },
    [ParameterType.path]: { in: 'path', isText: true, read: part('params') },
    [ParameterType.header]: { ...header, read: part('headers') },
    [ParameterType.host]: { ...header, headerPart: 'host' },
    [ParameterType.cookie]: { ...header, headerPart: 'cookie' },
    [ParameterType.signedCookie]: { ...header, headerPart: 'cookie' },
  },

  formatOf(context) {
    const { headers = {}, httpVersionMajor } = context.getArgByIndex<Partial<IncomingMessage>>(0);
    if (textContent.test(headers['content-type'] ?? '')) return 'text';
    // Fastify's request has no version, and needs no help: only Express puts `{}` in place of a missing body.
    const isEmpty =
      httpVersionMajor === 1 && !headers['transfer-encoding'] && (headers['content-length'] ?? '0') === '0';
    return isEmpty ? 'empty' : 'json';
  },

  requestOf: (context) => context.getArgByIndex(0),
  acceptLanguage: (host) => host.switchToHttp().getRequest<HasHeaders>().headers?.['accept-language'],
  libraryObjectsOf: (context) => uploadsOf(context.getArgByIndex(0)),
  onRefused: (context) => discardUploads(context.getArgByIndex(0)),

  answer(host, fault) {
    const response = host.switchToHttp().getResponse<Reply | ServerResponse>();
    const raw = (response as Reply).raw ?? (response as ServerResponse);
    if (raw.headersSent) {
      // A response that has begun is destroyed. Ending it cleanly would make half an answer look complete.
      if (!raw.writableEnded) raw.destroy();
      return;
    }
    const status = fault?.status ?? 500;
    const type = `application/${fault?.isProblem ? 'problem+json' : 'json'}; charset=utf-8`;
    const body = JSON.stringify(fault ? fault.body : serverErrorBody());
    const headers = { 'Content-Type': type, ...(fault && languageHeaders(fault, response.getHeader('Vary'))) };
    // Middleware on Fastify gets Node's own response.
    if (!('send' in response)) return void raw.writeHead(status, headers).end(body);
    for (const [name, value] of Object.entries(headers)) response.header(name, value);
    response.status(status).send(body);
  },
};

/**
 * The language headers of a fault. `Vary` is set even if nothing was translated, since another Accept-Language could
 * change the text.
 */
function languageHeaders({ language }: ClientFault, present: unknown): Record<string, string> {
  const vary = [present ?? []].flat().join(', ');
  const isListed = /(?:^|,)\s*(?:\*|accept-language)\s*(?:,|$)/i.test(vary);
  return {
    Vary: isListed ? vary : [vary, 'Accept-Language'].filter(Boolean).join(', '),
    ...(language && { 'Content-Language': language }),
  };
}
