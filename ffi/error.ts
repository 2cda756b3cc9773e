/** Why an operation failed. The command turns each code into an exit status. */
export type ErrorCode = "invalid" | "not-found" | "destroyed" | "unsupported" | "refused" | "timeout" | "unavailable";

/** The one error class of gtkwin. Its message names the cause and the way out. */
export class GtkwinError extends Error {
  /** Always `"GtkwinError"`. */
  override readonly name = "GtkwinError";
  /** The kind of failure, for programs to act on. */
  readonly code: ErrorCode;

  /** Makes an error of the given kind. */
  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
