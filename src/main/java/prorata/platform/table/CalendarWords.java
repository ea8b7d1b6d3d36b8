package prorata.platform.table;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The words of written-out dates in English, German, French, Spanish, Italian, Dutch and Portuguese. They are listed
 * here because a row's identity depends on them, and the JDK's own lists change from release to release.
 */
final class CalendarWords {
    private static final List<String> MONTHS = List.of(
            "january jan januar jänner janvier janv enero ene gennaio gen januari janeiro",
            "february feb februar février févr fév febrero febbraio februari fevereiro fev",
            "march mar märz mär mrz mars marzo maart mrt março",
            "april apr avril avr abril abr aprile",
            "may mai mayo maggio mag mei maio",
            "june jun juni juin junio giugno giu junho",
            "july jul juli juillet juil julio luglio lug julho",
            "august aug août agosto ago augustus",
            "september sep sept septembre septiembre settembre set setembro",
            "october oct oktober okt octobre octubre ottobre ott outubro out",
            "november nov novembre noviembre novembro",
            "december dec dezember dez décembre déc diciembre dic dicembre dezembro");

    /** Days of the week, and the small words between the fields. */
    private static final Set<String> FILLERS =
            Set.of(("of the de del le den mon tue tues wed thu thur thurs fri sat sun mar"
                            + " monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag samstag sonntag"
                            + " lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miércoles jueves viernes sábado domingo")
                    .split(" "));

    private static final Map<String, Integer> NUMBERS = IntStream.range(0, MONTHS.size())
            .boxed()
            .flatMap(i -> Stream.of(MONTHS.get(i).split(" ")).map(word -> Map.entry(word, i + 1)))
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

    private CalendarWords() {}

    /** From 1, or 0 if the word is not a month. */
    static int month(String word) {
        return NUMBERS.getOrDefault(word, 0);
    }

    static boolean isFiller(String word) {
        return FILLERS.contains(word);
    }
}
