// The part that leaves its rules to declared types.
import * as nest from '@nestjs/common';
import * as v from 'nestjs-method-validation';

export enum Order {
  New = 'new',
  Top = 'top',
}

export interface Comment {
  text: string;
  tags?: string[];
}

export class Receipt {
  count: number;
}

@nest.Injectable()
@v.Validated()
export class Comments {
  @v.NotNull()
  async count(@v.Valid() comments: Comment[], lie?: string): Promise<Receipt> {
    return { count: (lie ?? comments.length) as number };
  }
}

@nest.Controller('comments')
@v.Validated()
export class CommentsController {
  constructor(private readonly comments: Comments) {}

  @nest.Post()
  add(@nest.Body() comment: Comment) {
    return comment;
  }

  @nest.Post('many')
  addMany(@nest.Body() comments: Comment[], @nest.Query('lie') lie?: string) {
    return this.comments.count(comments, lie);
  }

  @nest.Get('latest')
  async latest(): Promise<Comment[]> {
    const row = { text: 'a', authorIp: '192.0.2.1' };
    return [row];
  }

  @nest.Get()
  list(@nest.Query('order') order: Order, @nest.Query('page') page?: number) {
    return { order, page };
  }
}
