import { randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';

/** Only a test that is going to fail waits this long. */
export const PATIENCE = 240_000;

export function serverUrl(variable: string) {
  const value = process.env[variable];
  if (!value) throw new Error(`${variable} is not set. "npm run test:brokers" starts the servers and sets it.`);
  return new URL(value);
}

/** A queue, topic or group that no other test uses. */
export const uniqueName = () => `orders_${randomBytes(6).toString('hex')}`;

export async function eventually(condition: () => boolean | Promise<boolean>) {
  const deadline = Date.now() + PATIENCE / 2;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
    await setTimeout(20);
  }
}
