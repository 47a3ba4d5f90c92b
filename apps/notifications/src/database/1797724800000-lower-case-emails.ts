import type { MigrationInterface, QueryRunner } from 'typeorm';

/**
 * New addresses arrive in lower case, and must find the rows that were stored as typed. Where a topic has an address in
 * several spellings, no row is lost: one takes the lower-case form, and the others stay as they are.
 */
export class LowerCaseEmails1797724800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const rows = (await runner.query('SELECT id, topic_id, email FROM subscriptions ORDER BY id')) as Row[];
    const taken = new Set(rows.map(({ topic_id, email }) => `${topic_id} ${email}`));
    for (const { id, topic_id, email } of rows) {
      // SQLite's lower() knows only ASCII.
      const lower = email.toLowerCase();
      // İ becomes two characters, so the address may outgrow its column. It then stays as it is.
      if ([...lower].length > 254) continue;
      if (taken.has(`${topic_id} ${lower}`)) continue;
      taken.add(`${topic_id} ${lower}`);
      await runner.manager.createQueryBuilder().update('subscriptions').set({ email: lower }).where({ id }).execute();
    }
  }

  /** The earlier release reads these rows as they are. */
  async down(): Promise<void> {}
}

interface Row {
  readonly id: number;
  readonly topic_id: number;
  readonly email: string;
}
