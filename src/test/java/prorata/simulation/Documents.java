package prorata.simulation;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.ObjectNode;

/** Builds JSON, and compares an answer with what the model expects of it. */
final class Documents {
    static final JsonMapper JSON = JsonMapper.builder().build();

    private Documents() {}

    /** From names and values in turn. A null value is left out. */
    static ObjectNode object(Object... fields) {
        ObjectNode object = JSON.createObjectNode();
        for (int i = 0; i < fields.length; i += 2) {
            if (fields[i + 1] != null) {
                object.set((String) fields[i], node(fields[i + 1]));
            }
        }
        return object;
    }

    /** For a field that the answer must lack if the value is null. */
    static Object orAbsent(Object value) {
        return value == null ? JSON.nullNode() : value;
    }

    /** For a decimal that the answer may give with any number of trailing zeros. */
    static JsonNode figure(BigDecimal value) {
        return DecimalNode.valueOf(value);
    }

    /** The answer may have more fields than expected, but no more items in an array. */
    static void requireMatch(JsonNode expected, JsonNode answer) {
        if (!matches(expected, answer)) {
            throw new AssertionError("The model expects " + expected + "\nbut the answer is " + answer);
        }
    }

    private static boolean matches(JsonNode expected, JsonNode actual) {
        if (expected.isObject()) {
            return expected.properties().stream()
                    .allMatch(field -> matches(field.getValue(), actual.path(field.getKey())));
        }
        if (expected.isArray()) {
            return actual.isArray()
                    && expected.size() == actual.size()
                    && IntStream.range(0, expected.size()).allMatch(i -> matches(expected.get(i), actual.get(i)));
        }
        if (expected instanceof DecimalNode figure) {
            return actual.isString() && figure.decimalValue().compareTo(new BigDecimal(actual.asString())) == 0;
        }
        return expected.isNull() ? actual.isMissingNode() : expected.equals(actual);
    }

    private static JsonNode node(Object value) {
        if (value instanceof JsonNode node) {
            return node;
        }
        if (value instanceof List<?> items) {
            ArrayNode array = JSON.createArrayNode();
            items.forEach(item -> array.add(node(item)));
            return array;
        }
        if (value instanceof Integer number) {
            return JSON.getNodeFactory().numberNode(number);
        }
        return value instanceof Boolean flag
                ? JSON.getNodeFactory().booleanNode(flag)
                : JSON.getNodeFactory().stringNode(value.toString());
    }
}
