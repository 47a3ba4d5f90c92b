import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { type ConstraintValidator, defineConstraint, RequestMemo } from 'nestjs-method-validation';
import { Repository } from 'typeorm';
import { Application } from './application.entity.js';

/** Loads an application once per request, so the validator and the method that it guards share one row. */
@Injectable()
export class ApplicationLoader implements ConstraintValidator<number> {
  constructor(
    @InjectRepository(Application) private readonly applications: Repository<Application>,
    private readonly memo: RequestMemo,
  ) {}

  load(id: number): Promise<Application | null> {
    return this.memo.get(`application:${id}`, () =>
      this.applications.findOne({ where: { id }, relations: { topics: true }, order: { topics: { id: 'ASC' } } }),
    );
  }

  async isValid(id: number): Promise<boolean> {
    return (await this.load(id)) !== null;
  }
}

export const ApplicationExists = defineConstraint({
  name: 'ApplicationExists',
  message: '{validatedValue} is not an application',
  status: 404,
  validatedBy: ApplicationLoader,
});
