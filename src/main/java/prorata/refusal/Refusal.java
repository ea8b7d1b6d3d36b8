package prorata.refusal;

/** A request that will not be carried out. The message names the cause and the remedy, and goes to the caller. */
public final class Refusal extends RuntimeException {
    private static final int QUOTED_LENGTH = 140;

    private final Code code;

    public Refusal(Code code, String detail) {
        // A refusal is an answer, not a bug, so it needs no stack trace.
        super(detail, null, false, false);
        this.code = code;
    }

    public static Refusal malformed(String detail) {
        return new Refusal(Code.MALFORMED, detail);
    }

    public static Refusal notFound(String thing, Object id) {
        return new Refusal(Code.NOT_FOUND, "There is no " + thing + " " + quote(id) + ".");
    }

    public static Refusal invalidState(String detail) {
        return new Refusal(Code.INVALID_STATE, detail);
    }

    /** A caller's text made fit for a message: quoted, on one line and short. */
    public static String quote(Object value) {
        String text = value.toString();
        String shown = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
        return "'" + shown.replaceAll("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]", "?") + "'";
    }

    public Code code() {
        return code;
    }

    public String detail() {
        return String.valueOf(getMessage());
    }

    /** The same refusal, said of one field. */
    public Refusal at(String field) {
        return new Refusal(code, field + ": " + detail());
    }
}
