package prorata.platform.stripe;

import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.springframework.stereotype.Service;
import prorata.platform.settings.Settings;
import prorata.platform.settings.SetupException;
import prorata.platform.workflow.WorkflowWorkers;

/** Reads the settings at the start, so that a wrong one is found then. Its messages never repeat a value. */
@Service
public class StripeSettings {
    public static final String KEY = "PRORATA_STRIPE_KEY";
    public static final String WEBHOOK_SECRET = "PRORATA_STRIPE_WEBHOOK_SECRET";

    private static final String URL = "PRORATA_STRIPE_URL";
    private static final String TIMEOUT = "PRORATA_STRIPE_TIMEOUT";
    private static final String ORIGIN =
            "(https://[A-Za-z0-9.-]+|http://(localhost|127(\\.[0-9]{1,3}){3}|\\[::1]))(:[0-9]{1,5})?/?";
    private static final Duration LONGEST_TIMEOUT = Duration.ofMinutes(1);

    private final Optional<String> key;
    private final Optional<String> secret;
    private final Optional<String> url;
    private final Duration timeout;
    private final Clock clock;

    StripeSettings(Settings settings, Clock clock) {
        this.key = read(
                settings, KEY, "[sr]k_[A-Za-z0-9_]{1,252}", "a secret or restricted key, which begins with sk_ or rk_");
        this.secret = read(
                settings,
                WEBHOOK_SECRET,
                "whsec_[!-~]{1,250}",
                "the endpoint's signing secret, which begins with whsec_");
        this.url = read(settings, URL, ORIGIN, "an address with no path or login, on https unless it is this machine's")
                .map(given -> given.replaceFirst("/$", ""));
        this.timeout = settings.duration(TIMEOUT, Duration.ofSeconds(30));
        this.clock = clock;
        if (timeout.toMillis() == 0 || timeout.compareTo(LONGEST_TIMEOUT) > 0) {
            throw new SetupException(TIMEOUT + " must be from 1ms to 1m.");
        }
        if (secret.isPresent() && key.isEmpty()) {
            throw new SetupException(WEBHOOK_SECRET + " is set, so " + KEY
                    + " must be too: an event does not say what a charge brought in, and Stripe has to be asked.");
        }
    }

    public boolean hasKey() {
        return key.isPresent();
    }

    public boolean takesEvents() {
        return secret.isPresent();
    }

    /** Whether the key or the server is one at which no real money moves. */
    public boolean isTest() {
        return url.isPresent()
                || key.filter(given -> given.startsWith("k_test_", 1)).isPresent();
    }

    /** For each of the jobs that speak to Stripe. */
    public int threads(Settings settings) {
        return hasKey() ? Math.min(1, WorkflowWorkers.count(settings)) : 0;
    }

    /** The key must be set. Never call what this gives on the writer's thread. */
    public StripeApi connect() {
        return new StripeApi(key.orElseThrow(), url.orElse(null), timeout);
    }

    /** Refuses a body that Stripe has not signed lately. The secret must be set. */
    public void requireSigned(String body, String signature) {
        StripeSignature.require(body, signature, secret.orElseThrow(), clock);
    }

    private static Optional<String> read(Settings settings, String name, String pattern, String expected) {
        Optional<String> given = settings.text(name);
        if (given.isPresent() && !given.get().matches(pattern)) {
            throw new SetupException(name + " must be " + expected + ".");
        }
        return given;
    }
}
