// The part that uses our decorators, and so runs under every setup.
import * as nest from '@nestjs/common';
import * as v from 'nestjs-method-validation';
import { DataSource } from 'typeorm';
import { AddTenant, ArticleById, CurrentUser, SignedIn, Upload } from './context.js';
import { Article, User } from './entities.js';

export class SignUp {
  @v.Trim() @v.NotBlank() name: string;
  @v.NotNull() @v.Size({ min: 8 }) password: string;
}

export class Draft {
  @v.NotBlank() title: string;
  @v.IsString({ optional: true }) summary?: string | null;
}

export class Change extends v.PartialOf(Draft) {}

export class Filter {
  @v.IsInteger() author: number;
}

export class Search {
  @v.Max(50) limit: number = 20;
  @v.Valid(() => Filter) filter?: Filter;
}

export class Caption {
  @v.IsInteger() @v.Min(1) width: number;
}

export class Picture {
  @v.Pattern(/\.png$/) originalname: string;
  @v.Max(10) size: number;
}

export class Headline {
  @v.Positive() id: number;
  @v.NotBlank() title: string;
}

@nest.Injectable()
@v.Validated()
export class Articles {
  constructor(private readonly source: DataSource) {}

  @v.Returns(v.Valid(() => Article))
  async write(@v.Valid() author: User, @v.Valid() { title, summary }: Draft): Promise<Article> {
    const { manager } = this.source;
    return manager.save(manager.create(Article, { title, summary, author }));
  }

  @v.Valid(() => Article)
  async change(@v.Valid() article: Article, @v.Valid() change: Change): Promise<Article> {
    return this.source.manager.save(this.source.manager.merge<Article>(Article, article, change));
  }

  async rank(@v.Valid() article: Article, @v.Max(5) rank: number): Promise<Article> {
    return this.source.manager.save(Object.assign(article, { rank }));
  }

  shout(@v.Valid() headline: Headline): string {
    return headline.title.toUpperCase();
  }
}

@nest.Controller()
@nest.UseGuards(SignedIn)
@v.Validated()
export class ArticlesController {
  constructor(
    private readonly articles: Articles,
    private readonly source: DataSource,
    private readonly validator: v.RowValidator,
  ) {}

  @nest.Post('users')
  async signUp(@nest.Body() body: SignUp) {
    await this.source.manager.save(User, { name: body.name, password: body.password });
    return body;
  }

  @nest.Get('me')
  @v.Returns(v.Valid(() => User))
  async me(@CurrentUser() user: User): Promise<User> {
    return this.source.manager.findOneOrFail(User, { where: { id: user.id }, relations: { articles: true } });
  }

  @nest.Post('me/avatar')
  @nest.UseInterceptors(Upload)
  avatar(@nest.Body() caption: Caption, @nest.UploadedFile() @v.NotNull() @v.Valid() file: Picture) {
    return { ...caption, size: file.size };
  }

  @nest.Post('articles')
  write(@CurrentUser() @v.Valid() user: User, @nest.Body() draft: Draft) {
    return this.articles.write(user, draft);
  }

  @nest.Post('previews')
  preview(@nest.Body(AddTenant) draft: Draft) {
    return draft;
  }

  @nest.Post('imports')
  async import(@nest.Body() @v.Allow() rows: unknown[]) {
    const results = await this.validator.validateEach(rows, { type: Caption, text: true });
    return { widths: results.map(({ value, violations }) => violations[0]?.path ?? value.width) };
  }

  @nest.Get('articles')
  search(@nest.Query() search: Search) {
    return search;
  }

  @nest.Patch('articles/:id')
  change(@nest.Param('id', ArticleById) article: Article, @nest.Body() change: Change) {
    return this.articles.change(article, change);
  }

  @nest.Post('articles/:id/rank')
  rank(@nest.Param('id', ArticleById) article: Article, @nest.Query('to') to: number) {
    return this.articles.rank(article, to);
  }

  @nest.Get('articles/:id/shout')
  shout(@nest.Param('id', ArticleById) article: Article) {
    return { text: this.articles.shout(article) };
  }

  @nest.Get('articles/:id/headline')
  @v.Valid()
  headline(@nest.Param('id', ArticleById) article: Article): Headline {
    return article;
  }

  @nest.Get('broken-headline')
  @v.Valid()
  brokenHeadline(): Headline {
    return { id: 1, title: '' };
  }
}
