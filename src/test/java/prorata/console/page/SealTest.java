package prorata.console.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.GeneralSecurityException;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;

class SealTest {
    private final Seal seal = new Seal("cookie", "form");

    /** A browser knows its own cookie, so a good signature does not show that the text is well formed. */
    @Test
    void malformedTextWithAGoodSignatureDoesNotOpen() throws GeneralSecurityException {
        assertThat(seal.open(signed("aGk"))).contains("hi");
        assertThat(seal.open(signed("é!"))).isEmpty();
        assertThat(seal.open(signed("a"))).isEmpty();
    }

    private static String signed(String body) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec("form:cookie".getBytes(UTF_8), "HmacSHA256"));
        return body + "." + Base64.getUrlEncoder().withoutPadding().encodeToString(mac.doFinal(body.getBytes(UTF_8)));
    }
}
