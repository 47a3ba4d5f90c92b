import { afterEach, describe, expect, it } from '@jest/globals';
import { Body, Controller, createParamDecorator, Get, Injectable, Param, Post } from '@nestjs/common';
import * as v from 'nestjs-method-validation';
import { json, serve, type Served } from './support.js';

class Tag {
  @v.NotBlank() name: string;
}
class Note {
  @v.NotBlank() title: string;
  @v.Valid(() => Tag) tag?: Tag;
}

const wide = { title: 'a', id: 1, tag: { name: 'b', id: 2 } };
const Current = createParamDecorator(() => wide);
const load = { transform: (title: string) => Object.assign(new Note(), wide, { title: title.trim() }) };
const decode = { transform: () => structuredClone(wide) };

@Injectable()
@v.Validated()
class Notes {
  take(@v.Valid() _note: Note) {}

  @v.Valid()
  give(): Note {
    return wide;
  }
}

@Controller()
@v.Validated()
class Api {
  constructor(private readonly notes: Notes) {}

  @Post('input')
  input(@Body() note: Note) {
    return note;
  }

  @Get('argument')
  argument() {
    this.notes.take(wide);
    return {};
  }

  @Get('service-result')
  serviceResult() {
    return this.notes.give();
  }

  @Get('current')
  current(@Current() @v.Valid() note: Note) {
    return note;
  }

  @Get('loaded/:title')
  loaded(@Param('title', load) note: Note) {
    return note;
  }

  @Get('decoded/:token')
  decoded(@Param('token', decode) note: Note) {
    return note;
  }

  @Get('result')
  @v.Valid()
  result(): Note {
    return wide;
  }
}

let served: Served | undefined;
afterEach(() => served?.app.close());

async function start(unknownProperties: v.ValidatorOptions['unknownProperties']) {
  const options = { strict: '0.3', unknownProperties } as const;
  return (served = await serve('Express', { controllers: [Api], providers: [Notes], options }));
}

describe('the option unknownProperties', () => {
  const own = ['argument', 'service-result', 'current', 'decoded/a'];

  it.each<[v.ValidatorOptions['unknownProperties'], string[]]>([
    [{}, []],
    [{ input: 'reject' }, ['input']],
    [{ services: 'reject' }, own],
    [{ results: 'reject' }, ['result']],
    ['reject', ['input', ...own, 'result']],
    ['strip', []],
  ])('as %j refuses a wider value in %j', async (setting, expected) => {
    const { request } = await start(setting);
    const refused: string[] = [];
    for (const path of ['input', ...own, 'loaded/a', 'result']) {
      const { ok } = await request(`/${path}`, path === 'input' ? json(wide) : undefined);
      if (!ok) refused.push(path);
    }
    expect(refused).toEqual(expected);
  });

  it.each(['strip', { input: 'strip' }] as const)('as %j strips input, and nothing else', async (setting) => {
    const { request } = await start(setting);
    expect(await (await request('/input', json(wide))).json()).toEqual({ title: 'a', tag: { name: 'b' } });
    for (const path of ['service-result', 'current', 'loaded/a', 'decoded/a', 'result'])
      expect(await (await request(`/${path}`)).json()).toEqual(wide);
  });

  it('leaves the constraints of what a pipe loaded in force', async () => {
    const { send } = await start({ input: 'reject' });
    expect(await send('/loaded/%20')).toEqual(['path title.title: must not be blank']);
  });

  it('takes what validate and the schemas are given for input', () => {
    const isClosed = (unknownProperties: v.UnknownPropertiesOptions) => {
      const validator = v.createValidator({ unknownProperties });
      const { issues } = v.toStandardSchema(Note, { validator })['~standard'].validate(wide) as { issues?: unknown };
      return [
        validator.validateSync(wide, { type: Note }).length > 0,
        issues !== undefined,
        v.toJsonSchema(Note, { validator }).additionalProperties === false,
      ];
    };
    expect(isClosed({ input: 'reject' })).toEqual([true, true, true]);
    expect(isClosed({ services: 'reject', results: 'reject' })).toEqual([false, false, false]);
  });

  it("takes the values of validateParameters and validateReturnValue for a service's, also after new mappings", async () => {
    const validator = v.createValidator({ unknownProperties: { services: 'reject' } });
    validator.setMappings([]);
    expect(await validator.validateParameters(new Notes(), 'take', [wide])).toHaveLength(2);
    expect(await validator.validateReturnValue(new Notes(), 'give', wide)).toHaveLength(2);
  });

  it.each([
    [{ inputs: 'reject' }, 'unknownProperties.inputs'],
    [{ input: 'drop' }, 'unknownProperties.input'],
    [{ services: 'strip' }, 'unknownProperties.services'],
    [{ results: true }, 'unknownProperties.results'],
    [['reject'], 'unknownProperties'],
  ])('refuses %j', (unknownProperties: any, name) => {
    expect(() => v.createValidator({ unknownProperties })).toThrow(
      expect.objectContaining({
        problems: [expect.objectContaining({ code: 'invalid-option', location: `The option ${name}` })],
      }),
    );
  });
});
