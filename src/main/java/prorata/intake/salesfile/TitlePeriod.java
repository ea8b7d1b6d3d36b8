package prorata.intake.salesfile;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.FileOptions.DateOrder;
import prorata.platform.table.TableRow;
import prorata.platform.table.WrittenDate;
import prorata.platform.table.WrittenPeriod;

/**
 * Finds the period that the rows above the header name. It is part of rows' identities, so what is found in a given
 * title must never change, and the day on which a report was made must not pass for it.
 */
final class TitlePeriod {
    private static final int MAX_WORDS_A_ROW = 60;
    private static final int MAX_WORDS_A_DATE = 5;
    private static final int WORDS_OF_A_LABEL = 3;
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[\\s,;()\\[\\]\u2013\u2014]+|:(?![0-9]{2}\\b)");
    private static final Pattern MADE_ON = Pattern.compile(
            "(?iu).*\\b(?:generated|created|printed|exported|downloaded|issued|updated|prepared|run|as of|since|erstellt|stand|généré|generado)\\b.*");
    private static final Pattern PERIOD = Pattern.compile("(?iu).*\\b(?:period|zeitraum|période|per[ií]odo)\\b.*");

    private final List<WrittenPeriod> months = new ArrayList<>();
    private final List<WrittenDate> days = new ArrayList<>();
    private boolean dayIsLabelled;

    /** Give it every row above the header. */
    void survey(TableRow row) {
        List<String> words = row.cells().stream()
                .flatMap(BETWEEN_WORDS::splitAsStream)
                .filter(word -> !word.isEmpty())
                .limit(MAX_WORDS_A_ROW)
                .toList();
        int labelStart = 0;
        int at = 0;
        while (at < words.size()) {
            String label = String.join(" ", words.subList(Math.max(labelStart, at - WORDS_OF_A_LABEL), at));
            int taken = take(words.subList(at, Math.min(words.size(), at + MAX_WORDS_A_DATE)), label);
            at += Math.max(taken, 1);
            labelStart = taken > 0 ? at : labelStart;
        }
    }

    /** The months or quarters that are named; or else the days from one to another; or a day that is called a period. */
    Optional<WrittenPeriod> found(@Nullable DateOrder usual) {
        if (!months.isEmpty()) {
            return months.stream().reduce(WrittenPeriod::through);
        }
        if (days.size() != 2 && !(days.size() == 1 && dayIsLabelled)) {
            return Optional.empty();
        }
        List<WrittenPeriod> readings = (usual == DateOrder.MDY
                        ? Stream.of(span(WrittenDate::monthFirst), span(WrittenDate::dayFirst))
                        : Stream.of(span(WrittenDate::dayFirst), span(WrittenDate::monthFirst)))
                .flatMap(Optional::stream)
                .toList();
        return Stream.concat(readings.stream().filter(WrittenPeriod::isWholeMonths), readings.stream())
                .findFirst();
    }

    /** Notes the longest period or date that the words begin with, and says how many words it has. */
    private int take(List<String> words, String label) {
        if (words.get(0).chars().noneMatch(Character::isLetterOrDigit)) {
            return 0;
        }
        for (int count = words.size(); count > 0; count--) {
            String text = String.join(" ", words.subList(0, count)).replaceFirst("\\.$", "");
            // A number such as 202506 or 2025.06 is more likely an account or an amount.
            WrittenPeriod month = text.matches("[0-9.]+") ? null : WrittenPeriod.read(text);
            WrittenDate day = month == null && isTight(words.subList(0, count)) ? WrittenDate.read(text) : null;
            if (month != null || day != null) {
                if (!MADE_ON.matcher(label).matches()) {
                    note(month, day, label);
                }
                return count;
            }
        }
        return 0;
    }

    /** Dates may be written with small words and dashes in them, but here those join two dates or lead up to one. */
    private static boolean isTight(List<String> words) {
        return words.get(words.size() - 1).chars().anyMatch(Character::isDigit)
                && !words.contains("-")
                && (words.size() == 1
                        || WrittenDate.read(String.join(" ", words.subList(1, words.size()))) == null
                        || Character.isDigit(words.get(0).charAt(0)));
    }

    private void note(@Nullable WrittenPeriod month, @Nullable WrittenDate day, String label) {
        if (month != null) {
            months.add(month);
        } else if (day != null) {
            days.add(day);
            dayIsLabelled |= PERIOD.matcher(label).matches();
        }
    }

    private Optional<WrittenPeriod> span(Function<WrittenDate, @Nullable LocalDate> order) {
        List<LocalDate> read = days.stream().map(order).filter(Objects::nonNull).toList();
        return read.size() < days.size()
                ? Optional.empty()
                : read.stream().map(WrittenPeriod::ofDay).reduce(WrittenPeriod::through);
    }
}
