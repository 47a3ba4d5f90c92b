import { expect, it } from '@jest/globals';
import { build } from 'esbuild';

const TRANSPORT =
  /microservices|websockets|graphql|apollo|grpc|socket\.io|^ws$|nats|redis|express|fastify|protobuf|amqp|rabbit|kafka|mqtt|bull|^soap/;

it('imports no transport package', async () => {
  const { metafile } = await build({
    entryPoints: ['libs/nest/src/index.ts', 'libs/integrations/src/soap/index.ts'],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    outdir: 'unused',
    write: false,
    metafile: true,
  });
  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports);
  const transports = imports.filter(({ path }) => TRANSPORT.test(path)).map(({ kind, path }) => `${kind} ${path}`);
  expect(transports).toEqual([]);
});
