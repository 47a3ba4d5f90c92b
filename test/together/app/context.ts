// What the application adds to a request: its user, an entity for an id, a key of its own and an upload.
import * as nest from '@nestjs/common';
import * as v from 'nestjs-method-validation';
import { DataSource } from 'typeorm';
import { Article, User } from './entities.js';

@nest.Injectable()
export class SignedIn implements nest.CanActivate {
  constructor(private readonly source: DataSource) {}

  async canActivate(context: nest.ExecutionContext) {
    context.switchToHttp().getRequest().user = await this.source.manager.findOneByOrFail(User, { id: 1 });
    return true;
  }
}

export const CurrentUser = nest.createParamDecorator(
  (_: unknown, context: nest.ExecutionContext) => context.switchToHttp().getRequest().user,
  [v.Allow()],
);

@nest.Injectable()
export class ArticleById implements nest.PipeTransform {
  constructor(private readonly source: DataSource) {}

  transform(id: string) {
    return this.source.manager.findOneByOrFail(Article, { id: Number(id) });
  }
}

export class AddTenant implements nest.PipeTransform {
  transform(body: object) {
    return Object.assign(body, { tenant: 'acme' });
  }
}

/** Stands for the `FileInterceptor` of the platform in use. */
@nest.Injectable()
export class Upload implements nest.NestInterceptor {
  constructor(@nest.Inject('FileInterceptor') private readonly inner: nest.NestInterceptor) {}

  intercept(context: nest.ExecutionContext, next: nest.CallHandler) {
    return this.inner.intercept(context, next);
  }
}
