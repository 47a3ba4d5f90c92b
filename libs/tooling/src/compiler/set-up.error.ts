/** The project cannot be read as it is set up. The message is meant for the user, and says what to do. */
export class SetUpError extends Error {
  override readonly name = 'SetUpError';
}
