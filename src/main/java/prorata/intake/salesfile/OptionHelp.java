package prorata.intake.salesfile;

/**
 * An option as the command's help and the OpenAPI document describe it.
 *
 * @param label what stands for its value in the help
 * @param description ends in "Repeatable." if the option is
 */
public record OptionHelp(String name, String label, String description) {
    boolean isRepeatable() {
        return description.endsWith("Repeatable.");
    }
}
