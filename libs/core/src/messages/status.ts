/** Whether a value can be the status of a violation, or of the module. */
export function isClientStatus(status: unknown): status is number {
  return Number.isInteger(status) && (status as number) >= 400 && (status as number) <= 499;
}
