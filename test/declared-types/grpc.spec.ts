import { fileURLToPath } from 'node:url';
import { credentials, loadPackageDefinition } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { expect, it } from '@jest/globals';
import { Transport } from '@nestjs/microservices';
import { compile, outcomeOf, record } from '../handlers/support.js';
import { loadSources } from '../support/declared-types.js';
import { freePort } from '../transports/support/harness.js';

const { declaredTypes, Ledger, spy } = await loadSources(`
  import { Controller } from '@nestjs/common';
  import { GrpcMethod } from '@nestjs/microservices';
  import { Validated } from 'nestjs-method-validation';

  export const spy = { record: (entry: Entry): unknown => entry };
  export interface Entry { cents: number; parts: number[]; notes: { [key: number]: string }; booked: Date | undefined }
  @Controller() @Validated()
  export class Ledger { @GrpcMethod() book(entry: Entry) { return spy.record(entry); } }`);
spy.record = record;

it.each([
  [false, true],
  [true, true],
  [true, false],
])(
  'generated types take an empty map and an unset message, with defaults: %s and compile: %s',
  async (defaults, compiles) => {
    const url = `127.0.0.1:${await freePort()}`;
    const protoPath = fileURLToPath(new URL('../handlers/ledger.proto', import.meta.url));
    const module = await compile(
      { controllers: [Ledger] },
      { declaredTypes, compile: compiles, unknownProperties: 'strip' },
    );
    const options = { url, package: 'ledger', protoPath, loader: { defaults } };
    const app = module.createNestMicroservice({ transport: Transport.GRPC, options, logger: false });
    await app.listen();
    const { ledger }: any = loadPackageDefinition(loadSync(protoPath));
    const client = new ledger.Ledger(url, credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 });
    try {
      const book = () =>
        new Promise((resolve) => client.book({ cents: 5 }, (error, receipt) => resolve(error ?? receipt)));
      expect(await outcomeOf(book)).toEqual([{ cents: 5, parts: [], notes: {} }]);
    } finally {
      client.close();
      await app.close();
    }
  },
);
