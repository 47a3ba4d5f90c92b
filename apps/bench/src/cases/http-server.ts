// A Fastify application with one POST route, validated as the argument says. It tells its parent where it listens.
import { Body, Controller, Module, Post, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import * as transformerPackage from 'class-transformer';
import * as validatorPackage from 'class-validator';
import { Validated, ValidationModule } from 'nestjs-method-validation';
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
  @Post() place(
    @Body(new ValidationPipe({ transform: true, transformerPackage, validatorPackage })) order: ClassValidatorOrder,
  ): object {
    return { lines: order.lines.length };
  }
}

const modules = {
  'no validation': { controllers: [Unvalidated] },
  ours: { controllers: [Ours], imports: [ValidationModule.forRoot()] },
  'ours with the request context': {
    controllers: [Ours],
    imports: [ValidationModule.forRoot({ requestContext: true })],
  },
  ValidationPipe: { controllers: [Piped] },
};

@Module(modules[process.argv[2] as keyof typeof modules])
class AppModule {}

const application = await NestFactory.create(AppModule, new FastifyAdapter(), { logger: false });
await application.listen(0, '127.0.0.1');
process.send?.(await application.getUrl());
process.on('disconnect', () => process.exit());
