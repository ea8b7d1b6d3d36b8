package prorata.platform.stripe;

/** A request to Stripe that did not succeed. The message is fit for a page, the log and the audit. */
public final class StripeFailure extends RuntimeException {
    private final boolean refusal;

    StripeFailure(String message, boolean refusal) {
        super(message, null, false, false);
        this.refusal = refusal;
    }

    /** Whether Stripe said no to this very request. After any other failure, it may have been carried out. */
    public boolean isRefusal() {
        return refusal;
    }

    public String detail() {
        return String.valueOf(getMessage());
    }
}
