package prorata.console.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import prorata.platform.value.Base64Url;

/** Signs text with a browser's secret, so that any server can tell that it was given to that browser. */
final class Seal {
    private static final String ALGORITHM = "HmacSHA256";

    private final SecretKeySpec key;

    Seal(String secret, String purpose) {
        this.key = new SecretKeySpec((purpose + ":" + secret).getBytes(UTF_8), ALGORITHM);
    }

    String close(String text) {
        String body = Base64Url.encode(text.getBytes(UTF_8));
        return body + "." + signature(body);
    }

    Optional<String> open(String sealed) {
        String[] parts = sealed.split("\\.", 2);
        return parts.length == 2
                        && MessageDigest.isEqual(
                                parts[1].getBytes(UTF_8), signature(parts[0]).getBytes(UTF_8))
                ? Base64Url.decodeText(parts[0])
                : Optional.empty();
    }

    private String signature(String body) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(key);
            return Base64Url.encode(mac.doFinal(body.getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JDK has " + ALGORITHM, e);
        }
    }
}
