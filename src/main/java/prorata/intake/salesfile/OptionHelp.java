package prorata.intake.salesfile;

/**
 * An option as the command's help and the OpenAPI document describe it.
 *
 * @param label what stands for its value in the help
 */
public record OptionHelp(String name, String label, String description) {}
