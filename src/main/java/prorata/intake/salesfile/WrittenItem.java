package prorata.intake.salesfile;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a row says was sold. Waiting rows store it as JSON.
 *
 * @param identifiers one at least, in the order in which they are tried. Each would do as an item's alias
 */
public record WrittenItem(
        List<String> identifiers, @Nullable String title) {}
