package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.math.BigInteger;
import java.util.Locale;
import tools.jackson.databind.node.ObjectNode;

/** The rails that have a file. A payee's account has the same ten digits on each, by which the bank knows whose it is. */
enum Rail {
    SEPA(Coin.EUR, Coin.EUR),
    ACH(Coin.USD, Coin.ROYALTY),
    PAYPAL(Coin.USD, Coin.JPY),
    BANK(Coin.JPY, Coin.ROYALTY);

    private final Coin usual;
    private final Coin other;

    Rail(Coin usual, Coin other) {
        this.usual = usual;
        this.other = other;
    }

    static String accountOf(String payee) {
        return String.format(Locale.ROOT, "%010d", Integer.toUnsignedLong(payee.hashCode()));
    }

    Coin anyCoin(Dice dice) {
        return dice.percent(60) ? usual : other;
    }

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    ObjectNode payTo(String payee) {
        String account = accountOf(payee);
        ObjectNode details = switch (this) {
            case SEPA -> object("iban", germanIban("37040044" + account));
            case ACH -> object("routing", "011000015", "account", account, "type", "checking");
            case PAYPAL -> object("email", account + "@example.com");
            case BANK -> object("fields", object("Account", account));
        };
        return details.put("rail", word());
    }

    private static String germanIban(String digits) {
        int check = 98
                - new BigInteger(digits + "131400").mod(BigInteger.valueOf(97)).intValue();
        return String.format(Locale.ROOT, "DE%02d%s", check, digits);
    }
}
