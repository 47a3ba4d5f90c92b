import { connect } from 'amqplib';
import { closeAfterTest, idsOf, type Order } from './ledger.js';
import { eventually, serverUrl, uniqueName } from './servers.js';

export const rabbitUrl = serverUrl('RABBITMQ_URL').href;

/** A new queue, and a client that sees what is rejected from it. */
export async function queueWithDeadLetters() {
  const connection = await connect(rabbitUrl);
  closeAfterTest(() => connection.close());
  const channel = await connection.createConfirmChannel();
  const [queue, graveyard] = [uniqueName(), uniqueName()];
  const queueOptions = { durable: false, deadLetterExchange: '', deadLetterRoutingKey: graveyard };
  await channel.assertQueue(graveyard, { durable: false });
  await channel.assertQueue(queue, queueOptions);
  const dead: Order[] = [];
  const bury = (message) => {
    const content = JSON.parse(String(message.content));
    dead.push(content.data ?? content);
  };
  await channel.consume(graveyard, bury, { noAck: true });

  return {
    queue,
    queueOptions,
    async publish(...contents: object[]) {
      for (const content of contents) channel.sendToQueue(queue, Buffer.from(JSON.stringify(content)));
      await channel.waitForConfirms();
    },
    /** Call it once the consumers are closed, so that what they left unsettled is back in the queue. */
    async outcome() {
      await eventually(async () => (await channel.checkQueue(queue)).consumerCount === 0);
      const { messageCount: waiting } = await channel.checkQueue(queue);
      // This marker follows every dead letter that the queue has sent.
      channel.sendToQueue(graveyard, Buffer.from('{"id":-1}'));
      await eventually(() => dead.at(-1)?.id === -1);
      dead.pop();
      return { waiting, dead: idsOf(dead) };
    },
  };
}
