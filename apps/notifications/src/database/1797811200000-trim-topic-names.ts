import type { MigrationInterface, QueryRunner } from 'typeorm';

/**
 * New names arrive trimmed, and must find the topics that were stored with outer spaces. Where an application has a name
 * in several spellings, no topic is lost: one takes the trimmed form, and the others stay as they are.
 */
export class TrimTopicNames1797811200000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const topics = (await runner.query('SELECT id, application_id, name FROM topics ORDER BY id')) as TopicRow[];
    const taken = new Set(topics.map((topic) => `${topic.application_id} ${topic.name}`));
    for (const topic of topics) {
      // SQL's trim() removes only U+0020.
      const name = topic.name.trim();
      const key = `${topic.application_id} ${name}`;
      if (taken.has(key)) continue;
      taken.add(key);
      await runner.manager.createQueryBuilder().update('topics').set({ name }).where({ id: topic.id }).execute();
    }
  }

  /** The earlier releases read these rows as they are. */
  async down(): Promise<void> {}
}

interface TopicRow {
  readonly id: number;
  readonly application_id: number;
  readonly name: string;
}
