import { Module } from '@nestjs/common';
import { ConfigModule, ConfigService } from '@nestjs/config';
import { toStandardSchema, ValidationModule } from 'nestjs-method-validation';
import { ApplicationsModule } from './applications/applications.module.js';
import { DatabaseModule } from './database/database.module.js';
import { declaredTypes } from './declared-types.js';
import { type Config, Environment } from './environment.js';
import { SubscriptionsModule } from './subscriptions/subscriptions.module.js';

@Module({
  imports: [
    ConfigModule.forRoot({
      isGlobal: true,
      ignoreEnvFile: true,
      validationSchema: toStandardSchema(Environment, { text: true }),
    }),
    // Also registers the global filter, which turns violations into each transport's fault.
    ValidationModule.forRootAsync({
      inject: [ConfigService],
      useFactory: (config: Config) => ({
        strict: '0.3',
        declaredTypes,
        unknownProperties: 'reject',
        limits: { timeoutMs: config.get('VALIDATION_TIMEOUT_MS', { infer: true }) },
      }),
    }),
    DatabaseModule,
    ApplicationsModule,
    SubscriptionsModule,
  ],
})
export class AppModule {}
