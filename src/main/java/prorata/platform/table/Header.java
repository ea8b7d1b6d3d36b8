package prorata.platform.table;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import prorata.refusal.Refusal;

/** The row that names the columns. */
public record Header(TableRow row) {
    /** The index of a column that is not there. Its cells are all empty. */
    public static final int NONE = -1;

    private static final int NAMES_IN_A_MESSAGE = 40;
    private static final Pattern SPACES = Pattern.compile("\\s+");

    public List<String> names() {
        return row.cells();
    }

    public int width() {
        return row.cells().size();
    }

    public boolean has(String name) {
        return !matching(name).isEmpty();
    }

    /** @param option the one that named the column, for the message if there is not exactly one */
    public int require(String option, String name) {
        List<Integer> found = matching(name);
        if (found.isEmpty()) {
            throw Table.invalid(option + " names the column " + Refusal.quote(name) + ", which the file does not have. "
                    + describe());
        }
        List<Integer> exact =
                found.stream().filter(column -> row.cell(column).equals(name)).toList();
        if (found.size() > 1 && exact.size() != 1) {
            throw Table.invalid(option + " names the column " + Refusal.quote(name) + ", but the file has "
                    + found.size() + " of that name; rename all but one.");
        }
        return (found.size() > 1 ? exact : found).get(0);
    }

    public String describe() {
        return "Its columns, in row " + row.number() + ", are "
                + names().stream()
                        .filter(name -> !name.isEmpty())
                        .limit(NAMES_IN_A_MESSAGE)
                        .map(Refusal::quote)
                        .collect(Collectors.joining(", "))
                + (row.filled() > NAMES_IN_A_MESSAGE ? " and more." : ".");
    }

    /** As happens where exports have been joined end to end. */
    public boolean isRepeatedBy(TableRow other) {
        return other.cells().size() == width()
                && IntStream.range(0, width()).allMatch(i -> row.cell(i).equalsIgnoreCase(other.cell(i)));
    }

    private List<Integer> matching(String name) {
        String wanted = fold(TableRow.clean(name));
        return IntStream.range(0, width())
                .filter(i -> !wanted.isEmpty() && fold(row.cell(i)).equalsIgnoreCase(wanted))
                .boxed()
                .toList();
    }

    private static String fold(String name) {
        return SPACES.matcher(name).replaceAll(" ");
    }
}
