import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Application } from './application.entity.js';
import { ApplicationsController } from './applications.controller.js';
import { ApplicationsService } from './applications.service.js';
import { Seed } from './seed.js';
import { Topic } from './topic.entity.js';
import { ApplicationLoader } from './application-loader.js';

@Module({
  imports: [TypeOrmModule.forFeature([Application, Topic])],
  controllers: [ApplicationsController],
  providers: [ApplicationsService, ApplicationLoader, Seed],
})
export class ApplicationsModule {}
