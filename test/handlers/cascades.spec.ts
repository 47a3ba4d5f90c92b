import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { Body, Controller, Post, Query } from '@nestjs/common';
import { Email, Size, Valid, Validated } from 'nestjs-method-validation';
import { instance, json, record, serve, type Served } from './support.js';

class Mail {
  @Email() to?: string;
}
class Sms {
  @Size({ max: 9 }) phone?: string;
}
const [forMail, forSms] = [Valid(() => Mail, { groups: ['mail'] }), Valid(() => Sms, { groups: ['sms'] })];

@Controller()
@Validated()
class Notices {
  @Post('condition')
  byCondition(
    @Body()
    @Valid(() => Mail, { when: ([, short]) => short === false })
    @Valid(() => Sms, { when: ([, short]) => short === true })
    target: object,
    @Query('short') _short: boolean,
  ) {
    return record(target);
  }

  @Post('group')
  @Validated({ groups: ['sms'] })
  byGroup(@Body() @forMail @forSms target: object) {
    return record(target);
  }

  @Post('picked')
  @Validated({ groups: () => ['sms'] })
  byPickedGroup(@Body() @forMail @forSms target: object) {
    return record(target);
  }
}

let served: Served;
beforeAll(async () => {
  served = await serve('Express', { controllers: [Notices], options: { unknownProperties: 'strip' } });
});
afterAll(() => served.app.close());

const body = json({ to: 'a@example.com', phone: '123', admin: true });

it.each(['/condition?short=true', '/group'])('%s binds to the class that will be checked', async (path) =>
  expect(await served.send(path, body)).toStrictEqual([instance(Sms, { phone: '123' })]),
);

it('keeps what either class names where the call picks its groups', async () =>
  expect(await served.send('/picked', body)).toStrictEqual([{ to: 'a@example.com', phone: '123' }]));
