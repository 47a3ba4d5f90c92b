import {
  Body,
  Controller,
  createParamDecorator,
  DefaultValuePipe,
  Headers,
  HttpException,
  Param,
  ParseIntPipe,
  Post,
  Query,
  UsePipes,
  ValidationPipe,
  type ValidationPipeOptions,
} from '@nestjs/common';
import { randomDto, strayValues, userCalls } from './random-dtos.js';
import type { Random } from './random.js';

export interface Request {
  readonly path: string;
  readonly body?: string;
  readonly contentType?: string;
}

export interface Route {
  readonly parameters: readonly [ParameterDecorator, unknown][];
  readonly pipes: readonly any[];
  request(): Request;
}

/** A value with all that JSON would lose: classes, the order of keys, undefined, NaN. */
export function picture(value: any): unknown {
  if (typeof value !== 'object' || value === null) return `${typeof value} ${typeof value === 'function' ? '' : value}`;
  const name = Object.getPrototypeOf(value)?.constructor?.name;
  if (name === 'Date') return `Date ${value.getTime()}`;
  const entries = name === 'Set' || name === 'Map' ? [...value.entries()] : Object.entries(value);
  return [name, ...entries.map(([key, member]) => [String(key), picture(member)])];
}

export function randomOptions(random: Random): ValidationPipeOptions {
  const transformOptions = {
    ...random.some({ enableImplicitConversion: true }, 0.4),
    ...random.some({ exposeDefaultValues: true, exposeUnsetFields: false, groups: ['admin'], version: 1 }, 0.2),
    ...random.some({ excludeExtraneousValues: true, excludePrefixes: ['_'], ignoreDecorators: true }, 0.08),
    ...random.some({ strategy: 'excludeAll' as const, enableCircularCheck: true }, 0.04),
  };
  const exceptionFactory = random.pick([
    (errors: unknown) => new HttpException({ errors: picture(errors) }, 422),
    async (errors: unknown) => new HttpException({ errors: picture(errors) }, 409),
  ]);
  return {
    ...random.some({ transform: true }, 0.8),
    ...random.some({ whitelist: true, transformOptions }, 0.6),
    ...random.some({ forbidNonWhitelisted: true, exceptionFactory, stopAtFirstError: true }, 0.3),
    ...random.some({ errorHttpStatusCode: 422, validateCustomDecorators: true, forbidUnknownValues: true }, 0.15),
    ...random.some({ skipMissingProperties: true, skipNullProperties: true, skipUndefinedProperties: true }, 0.1),
    ...random.some({ groups: ['a'], always: true, strictGroups: true, dismissDefaultMessages: true }, 0.1),
    ...random.some({ validationError: { target: random.chance(0.5), value: random.chance(0.5) } }, 0.15),
    ...random.some({ disableErrorMessages: true, errorFormat: 'grouped', maxErrorMessagesLength: 40 } as object, 0.08),
  };
}

const WholeBody = createParamDecorator((_, context) => context.switchToHttp().getRequest().body);
const texts = ['2', '2', '', 'abc', '0x10', '1e3', 'true', '1', ' 7'];

function asText(input: Record<string, unknown>): string {
  const text = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value));
  const pairs = Object.entries(input).flatMap(([key, value]) => [value].flat().map((member) => [key, text(member)]));
  return new URLSearchParams(pairs as [string, string][]).toString();
}

export function randomRoute(random: Random): Route {
  const { type, sample } = randomDto(random);
  const json = (body: unknown) => ({ path: '', body: JSON.stringify(body), contentType: 'application/json' });
  const body = () => {
    if (random.chance(0.06)) return { path: '' };
    if (random.chance(0.06))
      return { path: '', body: asText(sample()), contentType: 'application/x-www-form-urlencoded' };
    return json(random.chance(0.05) ? random.several(0, 1, sample) : sample());
  };
  const seen = { transform: (value: unknown) => (userCalls.push(JSON.stringify(picture(value))), value) };
  const [parameter, request] = random.pick<[[ParameterDecorator, unknown], () => Request]>([
    [[Body(), type], body],
    [[Body(), type], body],
    [[Body(), type], body],
    [[Body(seen), type], body],
    [[Body(), random.pick([Array, Object])], body],
    [[WholeBody(), type], body],
    [[Body('part'), type], () => json({ part: random.chance(0.3) ? random.pick(strayValues) : sample() })],
    [[Query(), type], () => ({ path: asText(sample()) })],
  ]);
  const scalar = random.pick<[ParameterDecorator, unknown]>([
    [Param('id'), random.pick([Number, String, Boolean])],
    [Query('n'), random.pick([Number, String, Boolean, Date, Array, Object])],
    [Query('n', new DefaultValuePipe(10)), Number],
    [Query('n', new DefaultValuePipe(10), ParseIntPipe), Number],
    [Headers('content-length'), Number],
  ]);
  return {
    parameters: random.pick<Route['parameters']>([
      [parameter],
      [parameter],
      [scalar, parameter],
      [parameter, [Query(), randomDto(random, 0).type]],
    ]),
    pipes: random.chance(0.08)
      ? [new ValidationPipe({ transform: true, forbidNonWhitelisted: true, whitelist: true })]
      : [],
    request() {
      const { path, ...rest } = request();
      const query = [path, random.chance(0.4) ? `n=${encodeURIComponent(random.pick(texts))}` : ''];
      return { path: `${encodeURIComponent(random.pick(texts) || '5')}?${query.join('&')}`, ...rest };
    },
  };
}

/** Route `i` listens at `/i/:id`, and answers with a picture of its arguments. */
export function controllerOf(routes: readonly Route[]) {
  @Controller()
  class Routes {}
  routes.forEach(({ parameters, pipes }, index) => {
    const name = `route${index}`;
    const descriptor = { value: (...args: unknown[]) => ({ args: picture(args) }), configurable: true, writable: true };
    Object.defineProperty(Routes.prototype, name, descriptor);
    Reflect.defineMetadata(
      'design:paramtypes',
      parameters.map(([, type]) => type),
      Routes.prototype,
      name,
    );
    parameters.forEach(([decorator], position) => decorator(Routes.prototype, name, position));
    for (const decorator of [Post(`${index}/:id`), UsePipes(...pipes)]) decorator(Routes.prototype, name, descriptor);
  });
  return Routes;
}
