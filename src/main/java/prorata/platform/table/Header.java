package prorata.platform.table;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import prorata.refusal.Refusal;

/** The row that names the columns. A column is found by its name or, failing that, by its number: #4 is the fourth. */
public record Header(TableRow row) {
    /** The index of a column that is not there. Its cells are all empty. */
    public static final int NONE = -1;

    private static final int NAMES_IN_A_MESSAGE = 40;
    private static final Pattern NUMBERED = Pattern.compile("#[1-9][0-9]{0,3}");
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
                    + found.size() + " of that name; give the number of one instead: "
                    + found.stream()
                            .limit(NAMES_IN_A_MESSAGE)
                            .map(column -> "#" + (column + 1))
                            .collect(Collectors.joining(" or "))
                    + ".");
        }
        int column = (found.size() > 1 ? exact : found).get(0);
        if (named(name).isEmpty() && (row.numberAt(column) != null || WrittenDate.read(row.cell(column)) != null)) {
            throw Table.invalid(option + " names the column " + name + ", but row " + row.number() + " has "
                    + Refusal.quote(row.cell(column))
                    + " there, which looks like data. If the file has no header, give header=none;"
                    + " if that is the column's header, name it so.");
        }
        return column;
    }

    public String describe() {
        if (row.number() == 0) {
            return "With header=none, its columns are #1 to #" + width() + ".";
        }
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
        for (int column = 0; column < width(); column++) {
            if (!row.cell(column).equalsIgnoreCase(other.cell(column))) {
                return false;
            }
        }
        return other.cells().size() == width();
    }

    private List<Integer> matching(String name) {
        List<Integer> named = named(name);
        if (!named.isEmpty() || !NUMBERED.matcher(name).matches()) {
            return named;
        }
        int column = Integer.parseInt(name.substring(1)) - 1;
        return column < width() ? List.of(column) : List.of();
    }

    private List<Integer> named(String name) {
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
