package prorata.platform.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;

/** Base64 without padding, as it fits in a URL or a cookie. */
public final class Base64Url {
    private static final Pattern ALPHABET = Pattern.compile("[A-Za-z0-9_-]*");

    private Base64Url() {}

    public static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    /** Empty if it is malformed. That is decided here, because the JDK's decoder is reported to mishandle such input. */
    public static Optional<String> decodeText(String encoded) {
        return encoded.length() % 4 != 1 && ALPHABET.matcher(encoded).matches()
                ? Optional.of(new String(Base64.getUrlDecoder().decode(encoded), UTF_8))
                : Optional.empty();
    }
}
