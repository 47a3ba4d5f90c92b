export type Status = 'open' | 'paid';
