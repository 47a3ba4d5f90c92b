import * as v from 'nestjs-method-validation';
import * as orm from 'typeorm';

// Every property has a decorator, so that the string 'reject' knows it without declared types too.

@orm.Entity()
export class User {
  @orm.PrimaryGeneratedColumn() @v.Positive() id: number;
  @orm.Column() @v.NotBlank() name: string;
  @orm.Column({ select: false }) @v.Size({ min: 8 }) password: string;
  @orm.Column({ type: 'text', nullable: true }) @v.Pattern(/^.{0,20}$/) bio: string | null;
  @orm.Column({ nullable: true }) @v.Size({ max: 20 }) avatar?: string;
  @orm.OneToMany(() => Article, (article) => article.author) @v.Valid(() => Article) articles: orm.Relation<Article>[];
}

@orm.Entity()
export class Article {
  @orm.PrimaryGeneratedColumn() @v.Positive() id: number;
  @orm.Column() @v.NotBlank() @v.Size({ max: 30 }) title: string;
  @orm.Column({ type: 'text', nullable: true }) @v.IsString({ optional: true }) summary: string | null;
  @orm.Column({ default: 0 }) @v.Min(0) rank: number;
  @orm.CreateDateColumn() @v.IsDate({ optional: true }) createdAt: Date;
  @orm.DeleteDateColumn() @v.PastOrPresent() deletedAt: Date;
  @orm.ManyToOne(() => User, (user) => user.articles, { nullable: false })
  @v.Valid(() => User)
  author: orm.Relation<User>;
}
