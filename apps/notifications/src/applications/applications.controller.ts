import { Body, Controller, Get, Param, Post } from '@nestjs/common';
import { Validated } from 'nestjs-method-validation';
import { Id } from '../constraints/id.js';
import type { Application } from './application.entity.js';
import { ApplicationsService } from './applications.service.js';
import { NewTopic } from './new-topic.dto.js';
import type { Topic } from './topic.entity.js';
import { ApplicationExists, ApplicationLoader } from './application-loader.js';

@Controller('applications')
@Validated()
export class ApplicationsController {
  constructor(
    private readonly applications: ApplicationsService,
    private readonly loader: ApplicationLoader,
  ) {}

  @Get()
  list(): Promise<Application[]> {
    return this.applications.list();
  }

  @Get(':applicationId')
  async find(@Param('applicationId') @Id() @ApplicationExists() applicationId: number): Promise<Application> {
    return (await this.loader.load(applicationId)) as Application;
  }

  @Post(':applicationId/topics')
  addTopic(@Param('applicationId') @Id() applicationId: number, @Body() topic: NewTopic): Promise<Topic> {
    return this.applications.addTopic(applicationId, topic.name);
  }
}
