import type { ConfigService } from '@nestjs/config';
import { IsInteger, IsString, Pattern, Positive, Range, Sensitive } from 'nestjs-method-validation';

/** The environment variables. They are checked before the declared types are loaded, so decorators state theirs. */
export class Environment {
  /** 0 picks a free port. */
  @IsInteger()
  @Range({ min: 0, max: 65535 })
  PORT: number = 3000;

  /** By default, the port after `PORT`. */
  @IsInteger({ optional: true })
  @Range({ min: 0, max: 65535 })
  TCP_PORT?: number;

  /** Without it, the data lives in memory. */
  @Sensitive()
  @Pattern(/^$|^postgres(ql)?:\/\//, { message: 'must be a postgres:// URL' })
  DATABASE_URL?: string;

  /** Comma-separated domains whose addresses may not subscribe. */
  @IsString()
  BLOCKED_DOMAINS: string = 'blocked.example';

  @IsInteger()
  @Positive()
  VALIDATION_TIMEOUT_MS: number = 5000;
}

export type Config = ConfigService<Environment, true>;
