package prorata.console.file;

import java.util.List;

/**
 * A field of the form on which a file is described, named as the API names the option.
 *
 * @param blank what choosing nothing means
 * @param postingOnly whether a match has no use for it
 */
record Field(
        String name, Kind kind, String label, String hint, String blank, List<Choice> choices, boolean postingOnly) {
    enum Kind {
        TEXT,
        NUMBER,
        CHOICE,
        COLUMN,
        /** Any number of columns, each with a box to tick. */
        COLUMNS,
        /** Any number of columns, in an order. */
        COLUMNS_IN_ORDER,
        /** A column, whether it is or is not, and values. */
        CONDITION,
        CONDITIONS
    }

    record Choice(String value, String label) {}

    static Field of(String name, Kind kind, String label, String hint) {
        return new Field(name, kind, label, hint, "None", List.of(), false);
    }

    static Field text(String name, String label, String hint) {
        return of(name, Kind.TEXT, label, hint);
    }

    static Field column(String name, String label, String hint) {
        return of(name, Kind.COLUMN, label, hint);
    }

    static Field choice(String name, String label, String hint, String blank, Choice... choices) {
        return new Field(name, Kind.CHOICE, label, hint, blank, List.of(choices), false);
    }

    Field forPosting() {
        return new Field(name, kind, label, hint, blank, choices, true);
    }
}
