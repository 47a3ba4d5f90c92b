// Input that does not convert is refused, or reaches the method as it was sent. The marker for it never does.
import { describe, expect, it } from '@jest/globals';
import { Body, Controller, Injectable, Post, Query } from '@nestjs/common';
import { Transform } from 'class-transformer';
import * as v from 'nestjs-method-validation';
import { AnyOf, Convert, Each, IsString, Valid, Validated } from 'nestjs-method-validation';
import { ValidJob } from 'nestjs-method-validation/bullmq';
import { classValidatorRules } from 'nestjs-method-validation/class-validator';
import { bound, refused } from './bind.js';
import { compile, json, record, serve } from './support.js';

const digits = (text: string) => {
  if (!/^\d+$/.test(text)) throw new Error('not digits');
  return Number(text);
};
const whenOn = { when: (batch: Batch) => batch.on === true };

class Coded {
  @v.Trim() @Convert(digits) @v.IsInteger() code: number;
}
class Named {
  @IsString() name: string;
}
class Batch {
  @v.Allow() on?: boolean;
  @Each(Convert(digits), v.IsInteger(), whenOn) ids?: number[];
  @Each(Convert(digits), whenOn) set?: Set<number>;
  @Each(Convert(digits), whenOn) map?: Map<string, number>;
  @AnyOf([Valid(() => Coded), Valid(() => Named)]) either?: object;
  @Valid(() => Coded) coded?: Coded;
  @v.From('page_size') pageSize?: number;
  #hidden: number[];
  @Each(Convert(digits), whenOn)
  get hidden(): number[] {
    return this.#hidden;
  }
  set hidden(ids) {
    this.#hidden = ids;
  }
}

@Controller()
@Validated()
class Batches {
  @Post() add(@Body() batch: Batch) {
    return record(batch);
  }
  @Post('one') one(@Query('a') @Convert(digits) a: number, @Query('b', { transform: (text) => text }) b: number) {
    return record(a, b);
  }
}

async function outcomes(options: v.ValidationModuleOptions, ...requests: [string, object][]) {
  const { app, send } = await serve('Express', { controllers: [Batches], options });
  const all: unknown[] = [];
  for (const [path, body] of requests) all.push(await send(path, json(body)));
  await app.close();
  return all;
}

describe('where no rule looks at it, a value that did not convert is as it was sent', () => {
  const unlooked = { ids: ['1', 'x'], set: ['x'], map: { a: 'x' }, either: { name: 'a', code: ' x' }, hidden: ['x'] };
  const expected = { ids: [1, 'x'], set: new Set(['x']), map: new Map([['a', 'x']]), either: unlooked.either };

  it('under a conditional Each and beneath AnyOf', async () => {
    const [[batch], refusal] = (await outcomes({}, ['/', unlooked], ['/', { ids: ['x'], on: true }])) as any;
    for (const value of [batch, bound(Batch, unlooked)]) expect([value, value.hidden]).toEqual([expected, ['x']]);
    expect(refusal).toEqual([expect.stringMatching(/^body ids\[0\]: /)]);
  });

  it.each([{ enabled: false }, { reportOnly: true }])('with %j', async (options) => {
    const coded = { coded: { code: ' x' } };
    expect(await outcomes(options, ['/', coded], ['/one?a=x&b=y', {}])).toEqual([[coded], ['x', 'y']]);
  });

  it("but a property's own name, which From has replaced, stays out", async () => {
    const options = { reportOnly: true, unknownProperties: 'reject' } as const;
    const [[batch]] = (await outcomes(options, ['/', { pageSize: 1 }])) as any;
    expect(Object.keys(batch)).toEqual([]);
  });

  it("in a job's data", async () => {
    @Injectable()
    @Validated()
    class Processor {
      async process(@ValidJob(() => Batch) job: { data: object }) {
        return job.data;
      }
    }
    for (const options of [{}, { enabled: false }]) {
      const module = await (await compile({ providers: [Processor] }, options)).init();
      expect(await module.get(Processor).process({ data: { ids: ['x'] } })).toEqual({ ids: ['x'] });
      await module.close();
    }
  });
});

describe('where a rule looks at it, it is refused', () => {
  it('by the rules of another Each', () => {
    const Unlisted = v.defineConstraint({ name: 'Unlisted', isValid: (value) => value !== 'x' });
    class Twice {
      @Each(Convert(digits), { when: () => false }) @Each(Unlisted()) ids: unknown[];
    }
    expect(refused(Twice, { ids: ['x'] })).toEqual(['ids.0 Type']);
  });

  it.each([v.IsObject(), Valid(() => v.PartialOf(Named))])(
    'by an alternative that wants an object there: %#',
    (rule) => {
      class Boxed {
        @rule code: unknown;
      }
      class Either {
        @AnyOf([Valid(() => Coded), Valid(() => Boxed)]) part: object;
      }
      expect(refused(Either, { part: { code: 'x' } })).toEqual(['part AnyOf']);
    },
  );

  it('beneath AnyOf, after a @Transform that threw', () => {
    class Transformed {
      @Transform(({ value }) => digits(value)) @v.NotNull() code: number | null;
    }
    class Either {
      @AnyOf([Valid(() => Transformed), IsString()]) part: unknown;
    }
    const options = { ruleSources: [classValidatorRules()] };
    expect(refused(Either, { part: { code: 'x' } }, options)).toEqual(['part AnyOf']);
  });
});
