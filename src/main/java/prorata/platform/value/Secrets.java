package prorata.platform.value;

import java.security.SecureRandom;
import java.util.HexFormat;

/** Unguessable tokens. */
public final class Secrets {
    private static final SecureRandom RANDOM = new SecureRandom();

    private Secrets() {}

    public static byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        RANDOM.nextBytes(bytes);
        return bytes;
    }

    /** 160 random bits as 40 hex digits, safe in a URL, a shell and a spreadsheet. */
    public static String token() {
        return HexFormat.of().formatHex(bytes(20));
    }
}
