// Requests per second on loopback, and the share of the first server's: the servers that the arguments name take turns under a bounded load.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import autocannon from 'autocannon';
import { many, order, orderWithThreeViolations } from '../inputs.js';
import { median, type Row } from '../measure.js';

// Many short turns, because the speed of a shared machine drifts within seconds.
const rounds = 11;
const requestsPerRound = 4000;
const headers = { 'content-type': 'application/json' };
const requests = many(order).map((body) => ({ method: 'POST' as const, headers, body: JSON.stringify(body) }));

async function throughput(url: string): Promise<number> {
  const start = performance.now();
  const result = await autocannon({
    url,
    connections: 10,
    pipelining: 4,
    amount: requestsPerRound,
    requests,
    sampleInt: 10,
  });
  assert.equal(result.non2xx + result.errors, 0);
  return (result['2xx'] * 1000) / (performance.now() - start);
}

const servers = [];
for (const name of process.argv.slice(2)) {
  const child = fork(fileURLToPath(new URL('http-server.js', import.meta.url)), [name]);
  const [url] = (await once(child, 'message')) as [string];
  const refusal = await fetch(url, { method: 'POST', headers, body: JSON.stringify(orderWithThreeViolations(1)) });
  assert.equal(refusal.status, name === 'no validation' ? 201 : 400);
  for (let turn = 0; turn < 5; turn++) await throughput(url);
  servers.push({ name, child, url, samples: [] as number[] });
}
for (let round = 0; round < rounds; round++) {
  for (const server of round % 2 === 0 ? servers : servers.toReversed())
    server.samples.push(await throughput(server.url));
}
for (const { child } of servers) child.disconnect();
const reference = servers[0]?.samples ?? [];
const figuresOf = (samples: readonly number[]): Row => ({
  rate: median(samples),
  share: median(samples.map((sample, round) => sample / (reference[round] as number))),
});
console.log(JSON.stringify(servers.map(({ samples }) => figuresOf(samples))));
