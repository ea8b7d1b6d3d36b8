package prorata.platform.json;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.Nulls;
import java.lang.reflect.Type;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import prorata.money.Decimals;
import prorata.refusal.Refusal;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Reads and writes the API's JSON. */
public final class Json {
    public static final int MAX_DEPTH = 16;
    /** Room for 100,000 scores, and a bound on what parsing a body can allocate. */
    static final int MAX_TOKENS = 700_000;

    /** Room for 50,000 items of several shares each. */
    static final int MAX_TOKENS_OF_CATALOGUE = 2_500_000;

    static final JsonMapper MAPPER = builder(false, MAX_TOKENS).build();
    private static final JsonMapper ROOMY =
            builder(false, MAX_TOKENS_OF_CATALOGUE).build();
    private static final JsonMapper CANONICAL = builder(true, MAX_TOKENS)
            .enable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY)
            .disable(MapperFeature.SORT_CREATOR_PROPERTIES_FIRST)
            .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
            .build();

    private Json() {}

    public static byte[] bytes(Object value) {
        return MAPPER.writeValueAsBytes(value);
    }

    public static String text(Object value) {
        return MAPPER.writeValueAsString(value);
    }

    public static @Nullable String textOrNull(@Nullable Object value) {
        return value == null ? null : text(value);
    }

    public static String pretty(Object value) {
        return MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(value);
    }

    /**
     * One spelling for all equal requests, whatever their order, spacing or trailing zeros. Absent fields leave no mark,
     * so a release may add optional ones without changing what a stored idempotency key matches.
     */
    public static byte[] canonical(Object value) {
        return CANONICAL.writeValueAsBytes(value);
    }

    /** The value as an object, less some fields. */
    public static Object without(Set<String> fields, Object value) {
        ObjectNode tree = MAPPER.valueToTree(value);
        return tree.without(fields);
    }

    /** Reads what Prorata itself stored. A failure here is damage, not bad input. */
    public static <T> T stored(String json, Class<T> type) {
        try {
            return MAPPER.readValue(json, type);
        } catch (JacksonException | Refusal e) {
            throw new IllegalStateException("A stored " + type.getSimpleName() + " cannot be read", e);
        }
    }

    public static <T> @Nullable T storedOrNull(@Nullable String json, Class<T> type) {
        return json == null ? null : stored(json, type);
    }

    /** Reads a caller's JSON, and refuses it with the field and the cause if anything is off. */
    public static Object request(byte[] json, Type type, boolean manyTokens) {
        try {
            Object value = (manyTokens ? ROOMY : MAPPER).readValue(json, MAPPER.constructType(type));
            if (value == null) {
                throw Refusal.malformed("The body must be a JSON object.");
            }
            return value;
        } catch (JacksonException e) {
            throw JsonFaults.explain(e);
        }
    }

    private static JsonMapper.Builder builder(boolean canonical, int tokens) {
        JsonFactory factory = JsonFactory.builder()
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(MAX_DEPTH)
                        .maxNumberLength(Decimals.MAX_LENGTH)
                        .maxNameLength(1024)
                        .maxTokenCount(tokens)
                        .build())
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .build();
        return JsonMapper.builder(factory)
                .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                .annotationIntrospector(new RequiredComponents())
                .addModule(new WireTypes(canonical))
                .changeDefaultPropertyInclusion(inclusion -> inclusion.withValueInclusion(JsonInclude.Include.NON_NULL))
                .changeDefaultNullHandling(nulls -> nulls.withContentNulls(Nulls.FAIL))
                .enable(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
                        DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
                .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .disable(
                        MapperFeature.ALLOW_COERCION_OF_SCALARS,
                        MapperFeature.SORT_PROPERTIES_ALPHABETICALLY,
                        MapperFeature.USE_GETTERS_AS_SETTERS)
                .enable(MapperFeature.INFER_RECORD_GETTERS_FROM_COMPONENTS_ONLY)
                .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES);
    }
}
