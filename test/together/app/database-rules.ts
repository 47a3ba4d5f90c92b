// Rules that ask the database: statuses, a row that is loaded once, a contract, rules on trial and an import.
import * as nest from '@nestjs/common';
import * as v from 'nestjs-method-validation';
import { DataSource } from 'typeorm';
import { Draft } from './articles.js';
import { Article } from './entities.js';

@nest.Injectable()
export class ArticleLoader {
  loads = 0;
  constructor(
    private readonly source: DataSource,
    private readonly memo: v.RequestMemo,
  ) {}

  load(id: number) {
    return this.memo.get(id, () => (this.loads++, this.source.manager.findOneBy(Article, { id })));
  }

  async isValid(id: number) {
    return (await this.load(id)) !== null;
  }
}

@nest.Injectable()
export class UnusedTitle {
  constructor(private readonly source: DataSource) {}

  async isValid(title: string, { args }: v.ConstraintContext) {
    const holder = await this.source.manager.findOneBy(Article, { title });
    return holder === null || holder.id === args?.[0];
  }
}

const Exists = v.defineConstraint({ name: 'Exists', status: 404, validatedBy: ArticleLoader });

export class Title {
  @v.NotBlank({ message: '{field} is required' })
  @v.Size({ min: 1, message: '{field} is too short' })
  @v.Size({ max: 5, groups: ['trial'] })
  @v.ValidateWith(UnusedTitle, { status: 409 })
  title: string;
}

export class Slug {
  @v.NotBlank() text: string;
}

@v.Validated()
export abstract class Slugs {
  of(@v.Size({ max: 12 }) _title: string): Slug {
    throw new Error('abstract');
  }
}

@nest.Injectable()
export class LowerCaseSlugs implements Slugs {
  of(title: string): Slug {
    return { text: title.toLowerCase() };
  }
}

export const SlugsProvider = { provide: Slugs, useClass: LowerCaseSlugs };

@nest.Controller()
@v.Validated({ failFast: 'field', reportOnly: ['trial'] })
export class TitlesController {
  constructor(
    private readonly loader: ArticleLoader,
    private readonly slugs: Slugs,
    private readonly validator: v.RowValidator,
  ) {}

  @nest.Put('titles/:id')
  async check(@nest.Param('id') @Exists() id: number, @nest.Body() { title }: Title) {
    const { loads } = this.loader;
    await this.loader.load(id);
    return { slug: this.slugs.of(title).text, loadedAgain: this.loader.loads > loads };
  }

  @nest.Get('imports')
  async import(@nest.Query('titles') titles: string) {
    const rows = titles.split(',').map((title) => ({ title }));
    const results = await this.validator.validateEach(rows, { type: Draft, text: true });
    return { faults: results.map(({ violations }) => violations.map(({ path }) => path)) };
  }
}
