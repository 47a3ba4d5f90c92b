import type { Type } from '@nestjs/common';
import { Test, type TestingModule } from '@nestjs/testing';
import { ValidationModule, Validator } from 'nestjs-method-validation';
import { generateClasses } from '../generated-classes.js';
import { makeService } from '../services/validated.js';

/**
 * A real Nest application. Other providers and classes go through it first: code that has seen one shape only runs
 * faster than it would in any real service.
 */
export async function busyApplication(providers: readonly Type[], compile = true): Promise<TestingModule> {
  const neighbours = Array.from({ length: 20 }, makeService);
  const container = await Test.createTestingModule({
    imports: [ValidationModule.forRoot({ compile })],
    providers: [...providers, ...neighbours],
  }).compile();
  await container.init();
  const validator = container.get(Validator);
  const services = neighbours.map((type) => container.get(type));
  const classes = generateClasses(20);
  for (let round = 0; round < 2000; round++) {
    for (const service of services) service.method0('a', 1);
    for (const type of classes) validator.validateSync({ name: 'a', size: round % 100 }, { type });
  }
  return container;
}
