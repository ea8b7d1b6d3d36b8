package prorata.platform.json;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BiConsumer;
import java.util.function.Function;
import prorata.money.Decimals;
import prorata.money.Fraction;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.module.SimpleModule;

/** How the shared value types are spelt in JSON. Nothing is coerced: a number is not a string, nor the reverse. */
final class WireTypes extends SimpleModule {
    WireTypes(boolean canonical) {
        asString(Name.class, Name::new);
        asString(Id.class, Id::parse);
        asString(Hash.class, Hash::parse);
        asString(Fraction.class, Fraction::parse);
        asString(Instant.class, Times::parse);
        asString(Duration.class, Times::parseDuration);
        addDeserializer(String.class, reader(parser -> string(parser)));

        addDeserializer(
                BigDecimal.class,
                reader(parser ->
                        Decimals.parse(parser.currentToken().isNumeric() ? parser.getString() : string(parser))));
        addSerializer(
                BigDecimal.class,
                writer((value, out) ->
                        out.writeString((canonical ? value.stripTrailingZeros() : value).toPlainString())));

        addDeserializer(Metadata.class, new ValueDeserializer<>() {
            @Override
            public Metadata deserialize(JsonParser parser, DeserializationContext context) {
                return new Metadata(Json.MAPPER
                        .writer()
                        .with(JsonNodeFeature.WRITE_PROPERTIES_SORTED)
                        .writeValueAsString(Tokens.object(parser, context)));
            }
        });
        addSerializer(Metadata.class, writer((value, out) -> out.writeRawValue(value.json())));

        addSerializer(Enum.class, writer((value, out) -> out.writeString(Words.of(value))));
        setDeserializerModifier(new ValueDeserializerModifier() {
            @Override
            public ValueDeserializer<?> modifyEnumDeserializer(
                    DeserializationConfig config,
                    JavaType type,
                    BeanDescription.Supplier description,
                    ValueDeserializer<?> standard) {
                return reader(parser -> Words.parse(type.getRawClass(), string(parser)));
            }
        });
    }

    private <T> void asString(Class<T> type, Function<String, T> parse) {
        addDeserializer(type, reader(parser -> parse.apply(string(parser))));
        addSerializer(type, writer((value, out) -> out.writeString(value.toString())));
    }

    private static String string(JsonParser parser) {
        if (!parser.hasToken(JsonToken.VALUE_STRING)) {
            throw Refusal.malformed("The value must be a string.");
        }
        return parser.getString();
    }

    private static <T> ValueDeserializer<T> reader(Function<JsonParser, T> read) {
        return new ValueDeserializer<>() {
            @Override
            public T deserialize(JsonParser parser, DeserializationContext context) {
                return read.apply(parser);
            }
        };
    }

    private static <T> ValueSerializer<T> writer(BiConsumer<T, JsonGenerator> write) {
        return new ValueSerializer<>() {
            @Override
            public void serialize(T value, JsonGenerator out, SerializationContext context) {
                write.accept(value, out);
            }
        };
    }
}
