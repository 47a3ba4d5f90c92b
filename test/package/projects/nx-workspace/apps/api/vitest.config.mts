import { defineConfig } from 'vitest/config';

export default defineConfig(() => ({
  root: import.meta.dirname,
  test: { globals: true, include: ['src/**/*.spec.ts'] },
}));
