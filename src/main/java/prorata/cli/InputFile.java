package prorata.cli;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import prorata.platform.table.Upload;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** A file that is named on the command line. */
final class InputFile {
    private static final String STANDARD_INPUT = "-";

    private InputFile() {}

    static Upload open(String file) {
        try {
            return file.equals(STANDARD_INPUT) ? Upload.receive(System.in) : Upload.of(Path.of(file));
        } catch (NoSuchFileException e) {
            throw new Refusal(Code.NOT_FOUND, "There is no such file.");
        } catch (IOException | InvalidPathException e) {
            throw new Refusal(Code.INVALID_FILE, "It cannot be read (" + e + ").");
        }
    }
}
