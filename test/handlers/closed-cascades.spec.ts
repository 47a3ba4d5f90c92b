import { expect, it } from '@jest/globals';
import { Convert, Min, toStandardSchema, Valid } from 'nestjs-method-validation';

class Note {
  @Convert((text) => JSON.parse(text as string)) body?: unknown;
  @Min(1) rank?: number;
}
class Draft {
  @Valid({ groups: ['publish'] }) note?: Note;
  @Valid(() => Note, { when: () => false }) notes?: Note[];
}

const validate = (input: object): any => toStandardSchema(Draft)['~standard'].validate(input);

it('a Convert that throws is reported where no constraint runs', () => {
  expect(validate({ note: { body: '1', rank: 0 } }).value).toEqual({ note: { body: 1, rank: 0 } });
  expect(validate({ note: { body: '{' }, notes: [{ body: '{' }] }).issues).toMatchObject([
    { code: 'Type', path: ['note', 'body'] },
    { code: 'Type', path: ['notes', 0, 'body'] },
  ]);
});
