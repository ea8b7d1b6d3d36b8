package prorata.platform.json;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import prorata.platform.store.Outcome;
import prorata.refusal.Refusal;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.node.ObjectNode;

/**
 * One item of a batch: a request with an {@code idempotency_key} among its fields. A malformed item becomes a refusal
 * of that item alone.
 */
@JsonDeserialize(using = BatchItem.Reading.class)
public record BatchItem<R>(@Nullable String idempotencyKey, Outcome<R> request) {
    public static final int MAX_ITEMS = 1000;

    static final class Reading extends ValueDeserializer<BatchItem<?>> {
        private final @Nullable JavaType requestType;

        Reading() {
            this(null);
        }

        private Reading(@Nullable JavaType requestType) {
            this.requestType = requestType;
        }

        @Override
        public ValueDeserializer<?> createContextual(DeserializationContext context, BeanProperty property) {
            return new Reading(context.getContextualType().containedType(0));
        }

        @Override
        public BatchItem<?> deserialize(JsonParser parser, DeserializationContext context) {
            JsonNode item = Tokens.value(parser, context);
            // Checked while reading, since a small body can hold a great many items that each cost a refusal.
            if (parser.streamReadContext().getCurrentIndex() >= MAX_ITEMS) {
                throw Refusal.malformed("A batch holds " + MAX_ITEMS + " items at most; send the rest in another.");
            }
            if (!(item instanceof ObjectNode fields)) {
                return refused(Refusal.malformed("An item must be an object."));
            }
            JsonNode key = fields.remove("idempotency_key");
            if (key != null && !key.isString()) {
                return refused(Refusal.malformed("idempotency_key must be a string."));
            }
            try {
                Object request = context.readTreeAsValue(fields, requireNonNull(requestType));
                return new BatchItem<>(key == null ? null : key.stringValue(), new Outcome<>(request, null));
            } catch (JacksonException e) {
                return refused(JsonFaults.explain(e));
            }
        }

        private static BatchItem<?> refused(Refusal refusal) {
            return new BatchItem<>(null, new Outcome<>(null, refusal));
        }
    }
}
