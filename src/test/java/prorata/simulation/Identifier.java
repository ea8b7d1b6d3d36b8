package prorata.simulation;

import java.util.Locale;

/** An item's id or alias: an ISRC, a barcode or a title, according to its number. */
record Identifier(int number) {
    /** From any of its spellings, all of which end in its number. */
    static Identifier of(String spelling) {
        return new Identifier(Integer.parseInt(spelling.replaceFirst(".*?([0-9]{1,5})$", "$1")));
    }

    /** One of the spellings that must all match it. */
    String spelt(Dice dice) {
        String text = toString();
        return switch (dice.percent(50) ? number % 3 : -1) {
            case 0 -> "us-abc-26-" + text.substring(7);
            case 1 -> text.substring(dice.below(4));
            case 2 -> text.toUpperCase(Locale.ROOT).replace(" ", "");
            default -> text;
        };
    }

    @Override
    public String toString() {
        return switch (number % 3) {
            case 0 -> String.format(Locale.ROOT, "USABC26%05d", number);
            case 1 -> "000" + (1_000_000_000 + number);
            default -> "Café/Bar " + number;
        };
    }
}
