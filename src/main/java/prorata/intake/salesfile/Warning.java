package prorata.intake.salesfile;

/**
 * Something about a file that may be a mistake, but does not stop it from being read.
 *
 * @param rows how many rows it is about
 * @param detail what was seen, and the option that helps
 */
public record Warning(Code code, long rows, String detail) {
    public enum Code {
        POSSIBLE_REPEATS,
        ROUNDING,
        STATED_TOTAL,
        POSSIBLE_TOTAL,
        OTHER_CURRENCY,
        UNUSED_ROLE
    }
}
