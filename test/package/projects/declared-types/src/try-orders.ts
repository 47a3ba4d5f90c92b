import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module.js';

/** Starts the application, and prints on one line how it answers some orders. */
export async function tryOrders(): Promise<void> {
  const app = await NestFactory.create(AppModule, { logger: false, abortOnError: false });
  await app.listen(0, '127.0.0.1');
  const url = `${await app.getUrl()}/orders`;
  const post = async (changes: object): Promise<string> => {
    const body = JSON.stringify({ lines: [{ quantity: 1 }], status: 'open', address: null, ...changes });
    const response = await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    const answer = (await response.json()) as string[] | { errors: { path: string; code: string }[] };
    return (Array.isArray(answer) ? answer : answer.errors.map(({ path, code }) => `${path} ${code}`)).join();
  };
  const answers = {
    paid: await post({ status: 'paid' }),
    void: await post({ status: 'void' }),
    wrong: await post({ lines: [{ quantity: 0 }], address: { city: 5 }, note: 5 }),
  };
  await app.close();
  process.stdout.write(`answers: ${JSON.stringify(answers)}\n`);
}
