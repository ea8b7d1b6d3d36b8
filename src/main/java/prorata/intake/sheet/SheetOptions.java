package prorata.intake.sheet;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.FileOptions;
import prorata.intake.salesfile.GivenOptions;

/** How to open a sheet of any kind, where the file cannot tell. */
public record SheetOptions(
        @Nullable Charset encoding, @Nullable String sheet) {
    public static SheetOptions take(GivenOptions given) {
        return new SheetOptions(given.read("encoding", FileOptions::charset), given.text("sheet"));
    }
}
