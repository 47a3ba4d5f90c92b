const { join } = require('node:path');
const nodeExternals = require('webpack-node-externals');

const root = join(__dirname, '../..');

// What NxAppWebpackPlugin sets up, without installing Nx.
module.exports = {
  context: __dirname,
  entry: './src/main.ts',
  target: 'node',
  mode: 'none',
  output: { path: join(__dirname, 'dist') },
  externals: [nodeExternals({ modulesDir: join(root, 'node_modules'), allowlist: ['@org/orders'] })],
  resolve: { extensionAlias: { '.js': ['.ts', '.js'] } },
  module: {
    rules: [
      {
        test: /\.ts$/,
        loader: 'ts-loader',
        options: {
          configFile: join(__dirname, 'tsconfig.app.json'),
          transpileOnly: true,
          compilerOptions: { rootDir: root },
        },
      },
    ],
  },
};
