package prorata.platform.stripe;

import com.stripe.StripeClient;
import com.stripe.exception.ApiConnectionException;
import com.stripe.exception.CardException;
import com.stripe.exception.InvalidRequestException;
import com.stripe.exception.StripeException;
import com.stripe.model.StripeError;
import com.stripe.service.V1Services;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Makes each request once. Callers repeat it from their queue, where the attempts outlast the process. */
public final class StripeApi {
    private static final int UNAUTHORISED = 401;
    private static final int TOO_MANY_REQUESTS = 429;
    private static final int LONGEST_MESSAGE = 400;
    private static final Set<String> PASSING = Set.of("rate_limit", "lock_timeout", "idempotency_key_in_use");

    public interface Request<T> {
        T send(V1Services stripe) throws StripeException;
    }

    private final StripeClient client;

    StripeApi(String key, @Nullable String url, Duration timeout) {
        int millis = Math.toIntExact(timeout.toMillis());
        StripeClient.StripeClientBuilder builder = StripeClient.builder()
                .setApiKey(key)
                .setMaxNetworkRetries(0)
                .setConnectTimeout(millis)
                .setReadTimeout(millis);
        this.client = (url == null ? builder : builder.setApiBase(url)).build();
    }

    /** Throws only {@link StripeFailure}, and without its cause, whose words may hold a key. */
    public <T> T call(Request<T> request) {
        try {
            return request.send(client.v1());
        } catch (ApiConnectionException e) {
            throw new StripeFailure("Stripe could not be reached, or did not answer in time.", false);
        } catch (StripeException e) {
            throw new StripeFailure(describe(e), isRefusal(e));
        } catch (RuntimeException e) {
            throw new StripeFailure(
                    "Stripe's answer could not be read (" + e.getClass().getSimpleName() + ").", false);
        }
    }

    private static boolean isRefusal(StripeException e) {
        return (e instanceof InvalidRequestException || e instanceof CardException)
                && e.getStatusCode() != TOO_MANY_REQUESTS
                && !PASSING.contains(String.valueOf(e.getCode()));
    }

    private static String describe(StripeException e) {
        if (Objects.equals(e.getStatusCode(), UNAUTHORISED)) {
            return "Stripe does not accept " + StripeSettings.KEY + ". Set a current key, and start the server again.";
        }
        StripeError error = e.getStripeError();
        String words = error == null || error.getMessage() == null ? "no reason was given." : error.getMessage();
        String safe = words.replaceAll("\\b([sr]k|whsec)_[\\w*]+", "(a key)")
                .replaceAll("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]", " ");
        return "Stripe answered " + e.getStatusCode() + ": " + StringUtils.truncate(safe, LONGEST_MESSAGE);
    }
}
