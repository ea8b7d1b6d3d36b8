package prorata.platform.settings;

/** Prorata cannot start or go on until the operator changes something. The message says what, and is shown alone. */
public final class SetupException extends RuntimeException {
    public SetupException(String message) {
        super(message);
    }

    public SetupException(String message, Throwable cause) {
        super(message, cause);
    }
}
