package prorata.intake.salesfile;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import prorata.refusal.Refusal;

/** Time zones, as options and as files write them. */
final class Zones {
    /** Hours ahead of UTC. The JDK's own short names follow daylight saving, which these already state. */
    private static final Map<String, Integer> ABBREVIATIONS = Map.ofEntries(
            Map.entry("HST", -10),
            Map.entry("AKST", -9),
            Map.entry("AKDT", -8),
            Map.entry("PST", -8),
            Map.entry("PDT", -7),
            Map.entry("MST", -7),
            Map.entry("MDT", -6),
            Map.entry("CST", -6),
            Map.entry("CDT", -5),
            Map.entry("EST", -5),
            Map.entry("EDT", -4),
            Map.entry("WET", 0),
            Map.entry("WEST", 1),
            Map.entry("BST", 1),
            Map.entry("CET", 1),
            Map.entry("CEST", 2),
            Map.entry("MEZ", 1),
            Map.entry("MESZ", 2),
            Map.entry("EET", 2),
            Map.entry("EEST", 3),
            Map.entry("HKT", 8),
            Map.entry("SGT", 8),
            Map.entry("JST", 9),
            Map.entry("AEST", 10),
            Map.entry("AEDT", 11),
            Map.entry("NZST", 12),
            Map.entry("NZDT", 13));

    /** Each also stands for China, Bangladesh, India or others. */
    private static final Set<String> AMBIGUOUS = Set.of("CST", "BST", "IST");

    private Zones() {}

    static boolean isAmbiguous(String text) {
        return AMBIGUOUS.contains(text);
    }

    /** An unescaped plus in a query arrives as a space, and is then trimmed off. */
    static ZoneId ofOption(String text) {
        String restored = text.replace(' ', '+');
        return find(!restored.isEmpty() && Character.isDigit(restored.charAt(0)) ? "+" + restored : restored)
                .orElseThrow(() -> Refusal.malformed(
                        Refusal.quote(text) + " is not a time zone such as Europe/London or +02:00."));
    }

    static Optional<ZoneId> find(String text) {
        Integer hours = ABBREVIATIONS.get(text);
        try {
            return Optional.of(hours == null ? ZoneId.of(text.equals("z") ? "Z" : text) : ZoneOffset.ofHours(hours));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }
}
