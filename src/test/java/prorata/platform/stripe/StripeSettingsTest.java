package prorata.platform.stripe;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Clock;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import prorata.platform.settings.Settings;
import prorata.platform.settings.SetupException;

class StripeSettingsTest {
    @ParameterizedTest
    @CsvSource({
        "PRORATA_STRIPE_KEY, pk_live_hidden, begins with sk_ or rk_",
        "PRORATA_STRIPE_KEY, sk_live_hid den, begins with sk_ or rk_",
        "PRORATA_STRIPE_WEBHOOK_SECRET, sk_live_hidden, begins with whsec_",
        "PRORATA_STRIPE_WEBHOOK_SECRET, whsec_hidden, PRORATA_STRIPE_KEY must be too",
        "PRORATA_STRIPE_URL, http://hidden.invalid, on https",
        "PRORATA_STRIPE_URL, https://me:hidden@example.invalid, no path or login",
        "PRORATA_STRIPE_TIMEOUT, 0, from 1ms to 1m"
    })
    void aWrongSettingStopsTheStartByNameAndIsNotRepeated(String name, String value, String cause) {
        assertThatThrownBy(() -> new StripeSettings(new Settings(Map.of(name, value)::get), Clock.systemUTC()))
                .isInstanceOf(SetupException.class)
                .hasMessageContainingAll(name, cause)
                .hasMessageNotContaining("hid");
    }
}
