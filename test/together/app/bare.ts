// A controller that only `validateHandlers: 'all'` covers.
import * as nest from '@nestjs/common';
import { Draft } from './articles.js';

@nest.Controller('drafts')
export class DraftsController {
  @nest.Post()
  add(@nest.Body() draft: Draft) {
    return draft;
  }
}
