package prorata.platform.stripe;

import com.stripe.exception.SignatureVerificationException;
import com.stripe.net.Webhook;
import java.time.Clock;
import prorata.refusal.Refusal;

final class StripeSignature {
    private StripeSignature() {}

    static void require(String body, String header, String secret, Clock clock) {
        try {
            Webhook.Signature.verifyHeader(body, header, secret, Webhook.DEFAULT_TOLERANCE, clock);
        } catch (SignatureVerificationException | NumberFormatException | IndexOutOfBoundsException e) {
            // The library throws the last two for a header that it cannot parse.
            throw Refusal.malformed("The header Stripe-Signature is not this body's, or is over 5 minutes old. Check "
                    + StripeSettings.WEBHOOK_SECRET + " and the server's clock. Nothing was stored.");
        }
    }
}
