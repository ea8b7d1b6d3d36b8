package prorata.platform.mail;

/** The server did not say that it had taken a letter. The message is the cause, on one line and fit to be shown. */
public final class MailFailure extends Exception {
    public enum Kind {
        /** It will never take this letter. */
        REFUSED,
        /** It may take this letter later. */
        DEFERRED,
        /** It would take no other either: it cannot be reached or trusted, or refuses the login or the sender. */
        UNAVAILABLE
    }

    private final Kind kind;

    MailFailure(Kind kind, String cause) {
        super(cause);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }
}
