// Prints the files of `nest g resource` as JSON, for each `name:type` in the arguments. Jest cannot load the schematics.
const { Tree } = require('@angular-devkit/schematics');
const { SchematicTestRunner } = require('@angular-devkit/schematics/testing');

async function generate() {
  const runner = new SchematicTestRunner('nest', require.resolve('@nestjs/schematics/dist/collection.json'));
  const files = {};
  for (const [name, type] of process.argv.slice(2).map((argument) => argument.split(':'))) {
    const tree = await runner.runSchematic('resource', { name, type, crud: true, spec: false }, Tree.empty());
    for (const path of tree.files) files[path.slice(1)] = tree.readContent(path);
  }
  return files;
}

generate().then((files) => process.stdout.write(JSON.stringify(files)));
