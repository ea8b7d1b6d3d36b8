package prorata.console.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Signs text with a browser's secret, so that any server can tell that it was given to that browser. */
final class Seal {
    private static final String ALGORITHM = "HmacSHA256";

    private final SecretKeySpec key;

    Seal(String secret, String purpose) {
        this.key = new SecretKeySpec((purpose + ":" + secret).getBytes(UTF_8), ALGORITHM);
    }

    String close(String text) {
        String body = encode(text.getBytes(UTF_8));
        return body + "." + signature(body);
    }

    Optional<String> open(String sealed) {
        String[] parts = sealed.split("\\.", 2);
        return parts.length == 2
                        && MessageDigest.isEqual(
                                parts[1].getBytes(UTF_8), signature(parts[0]).getBytes(UTF_8))
                ? Optional.of(new String(Base64.getUrlDecoder().decode(parts[0]), UTF_8))
                : Optional.empty();
    }

    private String signature(String body) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(key);
            return encode(mac.doFinal(body.getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every JDK has " + ALGORITHM, e);
        }
    }

    private static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
