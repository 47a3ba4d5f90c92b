// The milliseconds to start an application of 1,000 handlers whose class-validator DTOs share 40 classes, under
// `ValidationPipe` or under `validationPipeOptions`, as the argument says.
import { Body, Controller, Module, Param, Post, type Type, ValidationPipe } from '@nestjs/common';
import { APP_PIPE, NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Type as Nested } from 'class-transformer';
import { IsEmail, IsInt, IsOptional, IsString, MaxLength, Min, ValidateNested } from 'class-validator';

const pipeOptions = { transform: true, whitelist: true };

class Leaf {
  @IsString() name!: string;
}

function dtoHolding(one: Type, list: Type): Type {
  class Dto {
    @IsString() @MaxLength(80) name!: string;
    @IsOptional() @IsEmail() email?: string;
    @IsInt() @Min(0) count!: number;
    @IsOptional() @ValidateNested() @Nested(() => one) one?: object;
    @IsOptional() @ValidateNested({ each: true }) @Nested(() => list) list?: object[];
  }
  return Dto;
}

// Each holds two of those before it, so a body reaches half of them on average.
const shared: Type[] = [Leaf];
while (shared.length < 40) shared.push(dtoHolding(shared.at(-1) as Type, shared[shared.length >> 1] as Type));

/** A controller of 10 handlers, each with a body class of its own. */
function makeController(index: number): Type {
  @Controller(`resource${index}`)
  class Resource {}

  for (let route = 0; route < 10; route++) {
    const [name, seed] = [`action${route}`, index * 10 + route];
    const body = dtoHolding(shared[seed % 40] as Type, shared[(seed * 7) % 40] as Type);
    const descriptor = { value: (id: string, _body: object) => id, writable: true, configurable: true };
    Object.defineProperty(Resource.prototype, name, descriptor);
    Reflect.defineMetadata('design:paramtypes', [String, body], Resource.prototype, name);
    Reflect.defineMetadata('design:returntype', String, Resource.prototype, name);
    Param('id')(Resource.prototype, name, 0);
    Body()(Resource.prototype, name, 1);
    Post(`:id/${name}`)(Resource.prototype, name, descriptor);
  }
  return Resource;
}

const controllers = Array.from({ length: 100 }, (_, index) => makeController(index));
const declared = performance.now();

async function inPlaceOfThePipe(): Promise<object> {
  const { ValidationModule } = await import('nestjs-method-validation');
  const { validationPipeOptions } = await import('nestjs-method-validation/class-validator');
  return { imports: [ValidationModule.forRoot(validationPipeOptions(pipeOptions))] };
}
const validation =
  process.argv[2] === 'ValidationPipe'
    ? { providers: [{ provide: APP_PIPE, useValue: new ValidationPipe(pipeOptions) }] }
    : await inPlaceOfThePipe();

@Module({ controllers, ...validation })
class AppModule {}

const adapter = new FastifyAdapter();
const application = await NestFactory.create(AppModule, adapter, { logger: false });
await application.init();
const ready = performance.now();

await adapter.getInstance().ready();
const { statusCode } = await adapter.inject({ method: 'POST', url: '/resource7/1/action3', payload: { name: 5 } });
if (statusCode !== 400) throw new Error(`An invalid body was answered with ${statusCode}.`);
await application.close();
console.log(JSON.stringify({ process: ready, afterDeclaring: ready - declared }));
