// Times binding and checking an everyday body, for the contenders that the arguments name.
import assert from 'node:assert/strict';
import { badBookings, booking, type Parser } from '../everyday/bodies.js';
import { ours } from '../everyday/ours.js';
import { arktype, zod } from '../everyday/peers.js';
import { many } from '../inputs.js';
import { measure, type Subject } from '../measure.js';

const contenders: Record<string, () => Parser | Promise<Parser>> = {
  ours,
  'compiled zod': () => zod(true),
  arktype,
  zod: () => zod(false),
};

const bodies = many(booking);
const asJson = (value: unknown): unknown => JSON.parse(JSON.stringify(value));
const subjects: Subject[] = [];
for (const name of process.argv.slice(2)) {
  const parse = await (contenders[name] as () => Parser | Promise<Parser>)();
  for (const body of bodies) {
    assert.deepEqual(asJson(parse(body)), { ...body, firstName: String(body.firstName).trim() }, name);
  }
  for (const body of badBookings) assert.equal(parse(asJson(body)), undefined, `${name} takes ${JSON.stringify(body)}`);
  const make = new Function('parse', `return (body) => parse(body).startsAt.getTime(); /* ${name} */`);
  subjects.push({ name, work: make(parse) as Subject['work'] });
}
console.log(JSON.stringify(await measure(subjects, bodies)));
// A contender that converted in place would have had less to do from the second call on.
assert.deepEqual(bodies, many(booking));
