import type { ServerResponse } from 'node:http';
import { serverErrorBody } from '../faults/fault-bodies.js';
import type { FaultTransport, HasHeaders } from './transport.js';

/** What Express's response and Fastify's reply have in common. */
interface Reply {
  readonly raw?: ServerResponse;
  status(code: number): Reply;
  header(name: string, value: string): Reply;
  send(body: string): unknown;
}

export const http: FaultTransport = {
  acceptLanguage: (host) => host.switchToHttp().getRequest<HasHeaders>().headers?.['accept-language'],

  answer(host, fault) {
    const response = host.switchToHttp().getResponse<Reply | ServerResponse>();
    const raw = (response as Reply).raw ?? (response as ServerResponse);
    if (raw.headersSent) {
      // Ending it cleanly would pass half an answer off as a whole one.
      if (!raw.writableEnded) raw.destroy();
      return;
    }
    const status = fault?.status ?? 500;
    const type = `application/${fault?.isProblem ? 'problem+json' : 'json'}; charset=utf-8`;
    const body = JSON.stringify(fault ? fault.body : serverErrorBody());
    // Middleware on Fastify gets Node's own response.
    if ('send' in response) response.status(status).header('Content-Type', type).send(body);
    else raw.writeHead(status, { 'Content-Type': type }).end(body);
  },
};
