import { join } from 'node:path';
import nodeExternals from 'webpack-node-externals';

const folder = import.meta.dirname;
const root = join(folder, '../..');

// What NxAppWebpackPlugin sets up, without installing Nx.
export default {
  context: folder,
  entry: './src/main.ts',
  target: 'node',
  mode: 'none',
  output: { path: join(folder, 'dist') },
  externals: [nodeExternals({ modulesDir: join(root, 'node_modules'), allowlist: ['@org/orders'] })],
  resolve: { extensionAlias: { '.js': ['.ts', '.js'] } },
  module: {
    rules: [
      {
        test: /\.ts$/,
        loader: 'ts-loader',
        options: {
          configFile: join(folder, 'tsconfig.app.json'),
          transpileOnly: true,
          compilerOptions: { rootDir: root },
        },
      },
    ],
  },
};
