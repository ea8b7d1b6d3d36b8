package prorata.books.reports;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.stream.Stream;
import prorata.platform.json.Json;

/** Writes one JSON object a field at a time, so that an array in it may be longer than memory. */
final class JsonObjectOutput {
    private final OutputStream out;

    /** @param start a record with at least one field, which the object begins with */
    JsonObjectOutput(OutputStream out, Object start) throws IOException {
        this.out = out;
        byte[] object = Json.bytes(start);
        out.write(object, 0, object.length - "}".length());
    }

    JsonObjectOutput array(String field, Stream<?> items) throws IOException {
        write(",\"" + field + "\":[");
        String separator = "\n";
        for (Iterator<?> next = items.iterator(); next.hasNext(); separator = ",\n") {
            write(separator);
            out.write(Json.bytes(next.next()));
        }
        write("]");
        return this;
    }

    void end() throws IOException {
        write("}\n");
    }

    private void write(String text) throws IOException {
        out.write(text.getBytes(UTF_8));
    }
}
