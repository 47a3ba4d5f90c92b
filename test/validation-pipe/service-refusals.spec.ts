import { describe, expect, it } from '@jest/globals';
import {
  type ArgumentsHost,
  Body,
  Catch,
  Controller,
  Injectable,
  Post,
  UnprocessableEntityException,
} from '@nestjs/common';
import * as cv from 'class-validator';
import * as v from 'nestjs-method-validation';
import { validationPipeOptions } from 'nestjs-method-validation/class-validator';
import { defer } from 'rxjs';
import { start } from './support.js';

class Invite {
  @cv.IsEmail() email: string;
}
@Injectable()
@v.Validated()
class Invites {
  send(@v.Valid() _invite: Invite) {}
  async find(@v.Min(1) _id: number) {}
  open(@v.Min(1, { status: 404 }) _id: number) {}
  @v.Returns(v.NotNull()) broken() {}
}
@Controller()
class Routes {
  constructor(private readonly invites: Invites) {}
  @Post('sync') sync(@Body('email') email: string) {
    return this.invites.send({ email });
  }
  @Post('async') async later() {
    await this.invites.find(0);
  }
  @Post('stream') stream() {
    return defer(() => this.invites.find(0));
  }
  @Post('caught') async caught() {
    return this.invites.find(0).catch((error) => ({ isOurs: error instanceof v.ConstraintViolationException }));
  }
  @Post('missing') missing() {
    return this.invites.open(0);
  }
  @Post('broken') broken() {
    return this.invites.broken();
  }
}

const exceptionFactory = (errors: cv.ValidationError[]) => new UnprocessableEntityException({ errors });
const serve = (pipe: object, more: v.ValidationModuleOptions = {}, filter?: object) =>
  start(
    { ...validationPipeOptions(pipe), ...more },
    { controllers: [Routes], providers: [Invites], prepare: (app) => filter && app.useGlobalFilters(filter as never) },
  );

function filterFor(caught: any) {
  @Catch(caught)
  class Filter {
    catch(_: unknown, host: ArgumentsHost) {
      host.switchToHttp().getResponse().status(418).json({});
    }
  }
  return new Filter();
}

describe("a service's refusal", () => {
  it('has the shape of exceptionFactory, without the value', async () => {
    const { post } = await serve({ exceptionFactory });
    expect(await post('/sync', { email: 'x' })).toEqual({
      status: 422,
      body: { errors: [{ property: 'email', children: [], constraints: { isEmail: 'email must be an email' } }] },
    });
    for (const path of ['/async', '/stream']) {
      expect(await post(path)).toMatchObject({ status: 422, body: { errors: [{ property: '_id' }] } });
    }
  });

  it("follows the pipe's other options for the error response", async () => {
    const quiet = await serve({ disableErrorMessages: true });
    expect((await quiet.post('/async')).body).toEqual({ message: 'Bad Request', statusCode: 400 });
    const grouped = await serve({ errorFormat: 'grouped' });
    expect((await grouped.post('/sync', { email: 'x' })).body.message).toEqual({ email: ['email must be an email'] });
  });

  it("reaches the filter for the factory's exception", async () => {
    class Invalid extends Error {}
    const { post } = await serve({ exceptionFactory: () => new Invalid() }, {}, filterFor(Invalid));
    expect((await post('/async')).status).toBe(418);
  });

  it('stays our exception for its caller, and for a filter that names it', async () => {
    const { post } = await serve({ exceptionFactory }, {}, filterFor(v.ConstraintViolationException));
    expect((await post('/caught')).body).toEqual({ isOurs: true });
    expect((await post('/async')).status).toBe(418);
  });

  it("keeps a constraint's own status, a format of the user's, and the server's faults", async () => {
    const { post } = await serve({ exceptionFactory });
    expect([(await post('/missing')).status, (await post('/broken')).status]).toEqual([404, 500]);
    const blamed = await serve({ exceptionFactory }, { serviceViolations: 'server' });
    expect((await blamed.post('/async')).status).toBe(500);
    const problem = await serve({ exceptionFactory }, { format: 'problem' });
    expect((await problem.post('/async')).body).toMatchObject({ status: 400, errors: [{ code: 'Min' }] });
  });
});
