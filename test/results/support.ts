import { afterAll, expect } from '@jest/globals';
import type { INestApplication, ModuleMetadata } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Validator as OpenApiValidator } from '@seriousme/openapi-schema-validator';
import { ValidationModule, type ValidationModuleOptions } from 'nestjs-method-validation';
import { applyConstraints, type ApplyConstraintsOptions } from 'nestjs-method-validation/swagger';
import { serveModule } from '../support/serve-module.js';
import { RecordingLogger } from '../transports/support/harness.js';

const apps: INestApplication[] = [];
afterAll(() => Promise.all(apps.map((app) => app.close())));

/** Serves the module with results stripped, unless the options say otherwise. */
export async function serve(metadata: ModuleMetadata, options: ValidationModuleOptions = {}) {
  const validation = ValidationModule.forRoot({ strict: '0.3', unknownProperties: { results: 'strip' }, ...options });
  const logger = new RecordingLogger();
  const served = await serveModule({ ...metadata, imports: [validation, ...(metadata.imports ?? [])] }, logger);
  apps.push(served.app);
  return { ...served, logger, get: async (path = '/') => (await served.request(path)).body };
}

/** The application's OpenAPI document, which has to pass a validator. */
export async function documentOf(app: INestApplication, version = '3.1.0', options?: ApplyConstraintsOptions) {
  const plain = SwaggerModule.createDocument(app, new DocumentBuilder().setOpenAPIVersion(version).build());
  const document: any = applyConstraints(app, plain, options);
  const validator = new OpenApiValidator();
  expect(await validator.validate(JSON.parse(JSON.stringify(document)))).toEqual({ valid: true });
  validator.resolveRefs();
  return document;
}

export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
