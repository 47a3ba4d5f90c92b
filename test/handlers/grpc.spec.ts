import { fileURLToPath } from 'node:url';
import { credentials, loadPackageDefinition, Metadata } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { Controller } from '@nestjs/common';
import { GrpcMethod, GrpcStreamMethod, Transport } from '@nestjs/microservices';
import {
  DecimalMin,
  Each,
  IsInteger,
  Keys,
  Min,
  NotBlank,
  OneOf,
  Past,
  Rules,
  Size,
  Valid,
  Validated,
} from 'nestjs-method-validation';
import { count, map, Observable } from 'rxjs';
import { freePort } from '../transports/support/harness.js';
import { compile, instance, outcomeOf, record } from './support.js';

describe.each([
  ['Long objects', {}],
  ['strings', { longs: String, oneofs: true }],
])('gRPC handlers, with int64 as %s', (_, loader) => {
  enum Side {
    Debit = 1,
    Credit,
  }

  class Entry {
    @Min(1) cents: number;
    @Min(1) serial: bigint;
    @NotBlank() account: string;
    @Each(IsInteger()) parts: number[];
    @OneOf(Side) side: Side;
    @Keys(IsInteger()) notes: Map<number, string>;
    @Past() booked: Date;
  }

  class Signature {
    @Size({ max: 5 }) nick: string;
    @Size({ max: 5 }) email: string;
    @Size({ max: 5 }) phone: string;
  }

  @Controller()
  @Validated()
  class Ledger {
    @GrpcMethod()
    book(entry: Entry, metadata: Metadata) {
      return record(entry, metadata instanceof Metadata);
    }

    @GrpcMethod()
    erased(@Rules<any>({ cents: Min(1), price: DecimalMin('0') }) entry: object) {
      return record(entry);
    }

    @GrpcMethod()
    sign(@Valid({ unknownProperties: 'reject' }) signature: Signature) {
      return record(signature);
    }

    @GrpcStreamMethod()
    import(entries: Observable<Entry>) {
      return entries.pipe(
        count(),
        map((total) => record(total)),
      );
    }
  }

  let app, client;
  const answer = (resolve) => (error, receipt) => resolve(error ?? receipt);
  const call = (method, entry) => outcomeOf(() => new Promise((resolve) => client[method](entry, answer(resolve))));
  beforeAll(async () => {
    const url = `127.0.0.1:${await freePort()}`;
    const protoPath = fileURLToPath(new URL('ledger.proto', import.meta.url));
    const options = { url, package: 'ledger', protoPath, loader };
    app = (await compile({ controllers: [Ledger] })).createNestMicroservice({
      transport: Transport.GRPC,
      options,
      logger: false,
    });
    await app.listen();
    const { ledger }: any = loadPackageDefinition(loadSync(protoPath));
    client = new ledger.Ledger(url, credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 });
  });
  afterAll(async () => {
    client.close();
    await app.close();
  });

  it('bind an int64 to a number, a bigint or a string without loss', async () => {
    const account = '-9007199254740993';
    const sent = {
      cents: 2 ** 40,
      serial: '18446744073709551615',
      account,
      parts: [-1],
      side: 'CREDIT',
      notes: { 7: 'x' },
    };
    const entry = instance(Entry, { ...sent, serial: 2n ** 64n - 1n, side: Side.Credit, notes: new Map([[7, 'x']]) });
    expect(await call('book', sent)).toStrictEqual([entry, true]);
  });

  it('give an absent repeated field as an empty array', async () =>
    expect(await call('book', { account: 1 })).toStrictEqual([instance(Entry, { account: '1', parts: [] }), true]));

  it('refuse an int64 that a number cannot hold', async () => {
    const error: any = await new Promise((resolve) => client.book({ account: 1, cents: '9007199254740993' }, resolve));
    expect(String(error.metadata.get('grpc-status-details-bin')[0])).toMatch(/cents.*must be a number/s);
  });

  it.each([
    [{ seconds: 1_700_000_000, nanos: 123_999_999 }, '2023-11-14T22:13:20.123Z'],
    [{ seconds: -1, nanos: 500_000_000 }, '1969-12-31T23:59:59.500Z'],
    [{}, '1970-01-01T00:00:00.000Z'],
  ])('bind the Timestamp %j to a Date', async (booked, date) =>
    expect(await call('book', { account: 1, booked })).toMatchObject([{ booked: new Date(date) }, true]),
  );

  it.each([{ nanos: -1 }, { nanos: 1e9 }, { seconds: -62_135_596_801 }, { seconds: '9007199254740993' }])(
    'refuse the Timestamp %j',
    async (booked) => {
      const error: any = await new Promise((resolve) => client.book({ account: 1, booked }, resolve));
      expect(String(error.metadata.get('grpc-status-details-bin')[0])).toMatch(/booked.*must be a.* date/s);
    },
  );

  it("take no oneof's virtual field for an unknown property", async () => {
    const sent = { nick: 'ada', phone: '1' };
    expect(await call('sign', sent)).toStrictEqual([instance(Signature, sent)]);
    const error: any = await new Promise((resolve) => client.sign({ ...sent, title: 'Dr' }, resolve));
    expect(String(error.metadata.get('grpc-status-details-bin')[0])).toMatch(/title.*UNKNOWN_PROPERTY/s);
  });

  it('convert an erased type, unless its constraints accept the string', async () =>
    expect(await call('erased', { cents: 5, price: '10' })).toEqual([{ cents: 5, price: '10' }]));

  it('leave a stream alone', async () => {
    const stream = () =>
      new Promise((resolve) => {
        const writer = client.import(answer(resolve));
        writer.write({ cents: 1 });
        writer.end();
      });
    expect(await outcomeOf(stream)).toEqual([1]);
  });
});
