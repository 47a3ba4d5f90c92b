import { expect, it } from '@jest/globals';
import * as v from 'nestjs-method-validation/core';

class Mail {
  @v.Email() to?: string;
}
class Job {
  readonly attempts = 0;
  constructor(readonly data: object) {}
}
class Bare {}
class Work {
  @v.Rules<any>({ data: v.Valid(() => Mail) }) job?: Job;
  @v.Valid(() => Mail) mail?: object;
  @v.Valid(() => Mail, { unknownProperties: 'reject' }) stated?: object;
}

const validator = v.createValidator({ unknownProperties: 'reject' });
const paths = (work: Work) => validator.validateSync(work, { type: Work }).map(({ path }) => path);

it("the validator's 'reject' spares the internals of a foreign instance, but not the data in it", () => {
  expect(paths({ job: new Job({ to: 'a@example.com' }), mail: new Job({}) })).toEqual([]);
  expect(paths({ job: new Job({ admin: true }) })).toEqual(['job.data.admin']);
});

it('it holds for a DTO without rules, for bound input, and where a cascade asks for it', () => {
  expect(paths({ mail: Object.assign(new Bare(), { admin: true }) })).toEqual(['mail.admin']);
  expect(paths({ stated: new Job({}) })).toEqual(['stated.data', 'stated.attempts']);
  const result = v.toStandardSchema(Work, { validator })['~standard'].validate({ job: { admin: true } }) as any;
  expect(result.issues.map(({ path }) => path.join('.'))).toContain('job.admin');
});
