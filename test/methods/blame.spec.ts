import { afterEach, expect, it, jest } from '@jest/globals';
import { Controller, Get, Injectable, Logger, Param } from '@nestjs/common';
import { Positive, Validated, ValidateWith, Validator } from 'nestjs-method-validation';
import { closedAfterTest, compile, rejectionOf } from './support.js';

@Injectable()
@Validated()
class Store {
  has(@Positive() _tenant: number) {
    return true;
  }
}

@Injectable()
class AtOnce {
  constructor(readonly store: Store) {}
  isValid(): unknown {
    return this.store.has(0);
  }
}

@Injectable()
class Later extends AtOnce {
  override async isValid() {
    return super.isValid();
  }
}

class Thing {
  @ValidateWith(AtOnce as never) id = 1;
}

@Controller()
@Validated()
class Things {
  constructor(readonly validator: Validator) {}
  @Get('at-once/:id') atOnce(@Param('id') @ValidateWith(AtOnce as never) _id: string) {}
  @Get('later/:id') later(@Param('id') @ValidateWith(Later as never) _id: string) {}
  @Get('by-hand/sync') byHand() {
    return this.validator.validateSync(new Thing());
  }
  @Get('by-hand/async') byHandLater() {
    return this.validator.validate(new Thing());
  }
}

afterEach(() => void jest.restoreAllMocks());

it.each(['at-once/1', 'later/1', 'by-hand/sync', 'by-hand/async'])(
  "a violation in a validator's own call is the server's fault, and is logged once: %s",
  async (path) => {
    const module = await compile({ controllers: [Things], providers: [Store, AtOnce, Later] });
    const app = closedAfterTest(module.createNestApplication({ logger: false }));
    await app.listen(0, '127.0.0.1');
    const logged = jest.spyOn(Logger.prototype, 'error');
    const response = await fetch(`${await app.getUrl()}/${path}`);

    expect([response.status, await response.json()]).toEqual([
      500,
      { statusCode: 500, message: 'Internal server error' },
    ]);
    expect(logged.mock.calls.map(([line]) => line)).toEqual([
      'Invalid arguments in Store: has._tenant: must be greater than 0',
    ]);
    expect((await rejectionOf(app.get(Things).byHandLater())).getStatus()).toBe(500);
  },
);
