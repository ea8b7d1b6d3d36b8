package prorata.platform.json;

import java.io.IOException;
import java.util.Collection;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.money.Decimals;
import prorata.refusal.Refusal;
import tools.jackson.core.JacksonException;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.exc.InvalidNullException;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.UnrecognizedPropertyException;

/** Turns Jackson's exceptions into refusals that name the field and say nothing of Java. */
final class JsonFaults {
    private JsonFaults() {}

    static Refusal explain(JacksonException failure) {
        String field = path(failure);
        if (failure.getCause() instanceof Refusal refusal) {
            return field.isEmpty() ? refusal : refusal.at(field);
        }
        if (failure instanceof UnrecognizedPropertyException unknown) {
            String known = unknown.getKnownPropertyIds().stream()
                    .map(Object::toString)
                    .sorted()
                    .collect(Collectors.joining(", "));
            return Refusal.malformed("The field " + Refusal.quote(field) + " is unknown; "
                    + (known.isEmpty() ? "this request takes none." : "the fields here are " + known + "."));
        }
        if (failure instanceof InvalidNullException
                || String.valueOf(failure.getOriginalMessage()).startsWith("Missing required")) {
            return Refusal.malformed(field + " is required.");
        }
        if (failure instanceof StreamConstraintsException) {
            return Refusal.malformed("The body is past a limit: JSON may nest " + Json.MAX_DEPTH + " deep, with "
                    + Json.MAX_TOKENS + " (" + Json.MAX_TOKENS_OF_CATALOGUE + " in a catalogue change)"
                    + " tokens, numbers of " + Decimals.MAX_LENGTH + " characters and field names of 1024.");
        }
        if (failure instanceof MismatchedInputException mismatch) {
            return Refusal.malformed(
                    field.isEmpty()
                            ? "The body must be one JSON object."
                            : field + " must be " + shape(mismatch.getTargetType()) + ".");
        }
        if (failure instanceof InputCoercionException || failure.getCause() instanceof NumberFormatException) {
            return Refusal.malformed((field.isEmpty() ? "The body" : field) + " has a number that is out of range.");
        }
        if (failure instanceof StreamReadException || failure.getCause() instanceof IOException) {
            TokenStreamLocation at = failure.getLocation();
            String cause = String.valueOf(failure.getOriginalMessage())
                    .replaceAll("(?s)( ?\\([^()]*`| ?\\(start marker|\\n).*", "");
            return Refusal.malformed("The body is not valid JSON"
                    + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()) + ": " + cause
                    + ".");
        }
        throw failure;
    }

    private static String path(JacksonException failure) {
        StringBuilder path = new StringBuilder();
        for (JacksonException.Reference step : failure.getPath()) {
            if (step.getPropertyName() != null) {
                path.append(path.isEmpty() ? "" : ".").append(step.getPropertyName());
            } else if (step.getIndex() >= 0) {
                path.append('[').append(step.getIndex()).append(']');
            }
        }
        return path.toString();
    }

    private static String shape(@Nullable Class<?> type) {
        if (type == Boolean.class || type == boolean.class) {
            return "true or false";
        }
        if (type == null || type.isPrimitive() || Number.class.isAssignableFrom(type)) {
            return "a whole number";
        }
        return Collection.class.isAssignableFrom(type) ? "an array" : "an object";
    }
}
