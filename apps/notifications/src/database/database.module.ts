import { Module } from '@nestjs/common';
import { ConfigService } from '@nestjs/config';
import { TypeOrmModule } from '@nestjs/typeorm';
import type { Config } from '../environment.js';
import { CreateTables1797552000000 } from './1797552000000-create-tables.js';
import { LowerCaseEmails1797724800000 } from './1797724800000-lower-case-emails.js';
import { TrimTopicNames1797811200000 } from './1797811200000-trim-topic-names.js';

@Module({
  imports: [
    TypeOrmModule.forRootAsync({
      inject: [ConfigService],
      useFactory: (config: Config) => {
        const url = config.get('DATABASE_URL', { infer: true });
        return {
          ...(url ? { type: 'postgres', url } : { type: 'sqljs' }),
          autoLoadEntities: true,
          // Databases outlive releases: change the schema by adding a migration, never by editing one.
          migrations: [CreateTables1797552000000, LowerCaseEmails1797724800000, TrimTopicNames1797811200000],
          migrationsRun: true,
        };
      },
    }),
  ],
})
export class DatabaseModule {}
