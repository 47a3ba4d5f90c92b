// Prints the files of `nest g resource` as JSON, for each `name:type` in the arguments.
import { createRequire } from 'node:module';
import { Tree } from '@angular-devkit/schematics';
import { SchematicTestRunner } from '@angular-devkit/schematics/testing/index.js';

const collection = createRequire(import.meta.url).resolve('@nestjs/schematics/dist/collection.json');
const runner = new SchematicTestRunner('nest', collection);
const files = {};
for (const [name, type] of process.argv.slice(2).map((argument) => argument.split(':'))) {
  const tree = await runner.runSchematic('resource', { name, type, crud: true, spec: false }, Tree.empty());
  for (const path of tree.files) files[path.slice(1)] = tree.readContent(path);
}
process.stdout.write(JSON.stringify(files));
