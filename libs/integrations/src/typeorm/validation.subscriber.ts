import { Inject, Injectable } from '@nestjs/common';
import {
  DataSource,
  type EntitySubscriberInterface,
  EventSubscriber,
  type InsertEvent,
  type UpdateEvent,
} from 'typeorm';
import { createValidator, Validator } from '../../../core/src/index.js';
import { asEngineValidator, type EngineValidator, type Failure } from '../../../core/src/internal.js';
import { ConstraintViolationException } from '../../../nest/src/index.js';
import { noteFailedCheck } from '../../../nest/src/internal.js';
import { EntityValidator } from './entity-validator.js';
import type { WriteOperation } from './written-values.js';

/**
 * Validates entities before TypeORM inserts or updates them.
 * @example `@Module({ providers: [ValidationSubscriber] })`
 */
@Injectable()
// TypeORM silently drops a class without this decorator from its `subscribers` option.
@EventSubscriber()
export class ValidationSubscriber implements EntitySubscriberInterface {
  private readonly validator: EngineValidator;
  private entities: EntityValidator | undefined;

  /**
   * Checks the declarations of `dataSource`'s entities, and subscribes to it. TypeORM passes neither argument when it
   * makes the subscriber itself.
   */
  constructor(@Inject(DataSource) dataSource?: DataSource, @Inject(Validator) validator?: Validator) {
    if (dataSource && !dataSource.isInitialized) {
      throw new Error(
        'ValidationSubscriber needs an initialized DataSource, because initialize() drops subscribers. Create it afterwards.',
      );
    }
    this.validator = asEngineValidator(validator ?? createValidator());
    this.entities = dataSource && new EntityValidator(dataSource, this.validator);
    dataSource?.subscribers.push(this);
  }

  /** TypeORM calls this. It rejects if the entity is invalid. */
  beforeInsert(event: InsertEvent<object>): Promise<void> {
    return this.check(event, 'insert');
  }

  /** TypeORM calls this. It rejects if what would be written is invalid. */
  beforeUpdate(event: UpdateEvent<object>): Promise<void> {
    return this.check(event, 'update');
  }

  private check(event: InsertEvent<object> | UpdateEvent<object>, operation: WriteOperation): Promise<void> {
    const checked = this.validate(event, operation);
    // This avoids an unhandled rejection. TypeORM awaits the promise only after calling the listeners of all rows, and
    // never if one of them throws.
    checked.catch(() => undefined);
    return checked;
  }

  private async validate(event: InsertEvent<object> | UpdateEvent<object>, operation: WriteOperation): Promise<void> {
    const { entity, metadata } = event;
    // Rows of junction tables, and rows that only lose a relation, come without an entity.
    if (!entity) return;
    // TypeORM 0.3 has only `connection`.
    this.entities ??= new EntityValidator(event.dataSource ?? event.connection, this.validator);
    let failure: Failure | undefined;
    try {
      failure = await this.entities.check(entity, metadata, operation);
    } catch (error) {
      throw noteFailedCheck(error);
    }
    if (failure) throw new ConstraintViolationException(failure.violations, { truncated: failure.truncated });
  }
}
