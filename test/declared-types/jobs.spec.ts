import { expect, it } from '@jest/globals';
import { loadSources } from '../support/declared-types.js';
import { start } from './support.js';

it("enforces the types of a job's data, and not those of the job", async () => {
  const { declaredTypes, Mailer } = await loadSources(`
    import { Job } from 'bullmq';
    import { Validated } from 'nestjs-method-validation';
    import { ValidJob } from 'nestjs-method-validation/bullmq';
    export class Mail { to: string[]; due?: Date }
    @Validated() export class Mailer {
      async process(@ValidJob(() => Mail) job: Job<Mail>) { return job.data; }
    }`);
  const mailer = (await start({ declaredTypes, unknownProperties: 'reject' }, { providers: [Mailer] })).get(Mailer);
  const due = new Date(0);
  expect(await mailer.process({ id: '1', data: { to: ['ada'], due: due.toJSON() } })).toEqual({ to: ['ada'], due });
  await expect(mailer.process({ id: '2', data: { to: [5] } })).rejects.toThrow('job.data.to[0]: must be a string');
}, 300_000);
