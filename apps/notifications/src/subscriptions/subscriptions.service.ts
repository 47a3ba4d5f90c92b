import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Returns, Valid, Validated } from 'nestjs-method-validation';
import { MoreThan, Repository } from 'typeorm';
import { Id } from '../constraints/id.js';
import { Subscription } from './subscription.entity.js';
import { Page, Subscriber } from './subscriptions.dto.js';
import { TopicExists } from './topic-exists.validator.js';

/** The rules sit here, so they hold for HTTP, for TCP and for any other provider. */
@Injectable()
@Validated()
export class SubscriptionsService {
  constructor(@InjectRepository(Subscription) private readonly subscriptions: Repository<Subscription>) {}

  /** Subscribing again only changes the name. */
  @Returns(Valid())
  async subscribe(@Id() @TopicExists() topicId: number, @Valid() subscriber: Subscriber): Promise<Subscription> {
    const { name, email } = subscriber;
    await this.subscriptions.upsert({ topicId, name, email }, ['topicId', 'email']);
    return this.subscriptions.findOneByOrFail({ topicId, email });
  }

  async list(@Id() @TopicExists() topicId: number, @Valid() page: Page): Promise<Subscription[]> {
    return this.subscriptions.find({
      where: { topicId, id: MoreThan(page.after) },
      order: { id: 'ASC' },
      take: page.limit,
    });
  }

  async unsubscribe(@Id() @TopicExists() topicId: number, @Id() id: number): Promise<void> {
    await this.subscriptions.delete({ topicId, id });
  }
}
