// A Fastify application with one POST route, validated as the argument says. It tells its parent where it listens.
import { Body, Controller, Module, Post, ValidationPipe } from '@nestjs/common';
import { APP_PIPE, NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Validated, ValidationModule } from 'nestjs-method-validation';
import { validationPipeOptions } from 'nestjs-method-validation/class-validator';
import { ClassValidatorOrder } from '../contenders/class-validator.js';
import { Order } from '../contenders/our-dtos.js';

@Controller()
class Unvalidated {
  @Post() place(@Body() order: { lines: unknown[] }): object {
    return { lines: order.lines.length };
  }
}

@Controller()
@Validated()
class Ours {
  @Post() place(@Body() order: Order): object {
    return { lines: order.lines.length };
  }
}

@Controller()
class Piped {
  @Post() place(@Body() order: ClassValidatorOrder): object {
    return { lines: order.lines.length };
  }
}

const pipeOptions = { transform: true, whitelist: true };

const modules = {
  'no validation': { controllers: [Unvalidated] },
  ours: { controllers: [Ours], imports: [ValidationModule.forRoot()] },
  'ours with the request context': {
    controllers: [Ours],
    imports: [ValidationModule.forRoot({ requestContext: true })],
  },
  validationPipeOptions: {
    controllers: [Piped],
    imports: [ValidationModule.forRoot(validationPipeOptions(pipeOptions))],
  },
  ValidationPipe: {
    controllers: [Piped],
    providers: [{ provide: APP_PIPE, useValue: new ValidationPipe(pipeOptions) }],
  },
};

@Module(modules[process.argv[2] as keyof typeof modules])
class AppModule {}

const application = await NestFactory.create(AppModule, new FastifyAdapter(), { logger: false });
await application.listen(0, '127.0.0.1');
process.send?.(await application.getUrl());
process.on('disconnect', () => process.exit());
