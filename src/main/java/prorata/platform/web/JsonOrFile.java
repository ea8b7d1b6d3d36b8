package prorata.platform.web;

import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code @RequestBody} of a route that takes either. They are told apart by content, since clients name the type wrongly.
 *
 * @param json null if the body is a file
 * @param file the whole body, yet to be read, if it is one
 */
public record JsonOrFile<T>(@Nullable T json, InputStream file) {}
