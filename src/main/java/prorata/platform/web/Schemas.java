package prorata.platform.web;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.BooleanSchema;
import io.swagger.v3.oas.models.media.DateSchema;
import io.swagger.v3.oas.models.media.DateTimeSchema;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import prorata.money.Fraction;
import prorata.platform.idempotency.Reply;
import prorata.platform.json.BatchItem;
import prorata.platform.json.RequiredComponents;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;
import prorata.platform.value.Words;
import prorata.refusal.Code;

/** Describes types as {@link Json} really reads and writes them, which springdoc's own Jackson 2 mapper cannot know. */
final class Schemas {
    private static final Map<Class<?>, Supplier<Schema<?>>> SCALARS = Map.ofEntries(
            Map.entry(String.class, StringSchema::new),
            Map.entry(Id.class, StringSchema::new),
            Map.entry(Hash.class, StringSchema::new),
            Map.entry(Name.class, () -> new StringSchema().minLength(1).maxLength(Name.MAX_LENGTH)),
            Map.entry(
                    BigDecimal.class,
                    () -> new StringSchema().description("An exact decimal.").example("12.50")),
            Map.entry(
                    Fraction.class,
                    () -> new StringSchema()
                            .description("A percentage, or a fraction such as 1/3.")
                            .example("70%")),
            Map.entry(
                    Duration.class,
                    () -> new StringSchema()
                            .description("An ISO 8601 duration.")
                            .example("PT48H")),
            Map.entry(Instant.class, DateTimeSchema::new),
            Map.entry(LocalDate.class, DateSchema::new),
            Map.entry(Metadata.class, () -> new ObjectSchema().additionalProperties(true)),
            Map.entry(Boolean.class, BooleanSchema::new),
            Map.entry(Integer.class, IntegerSchema::new),
            Map.entry(Long.class, () -> new IntegerSchema().format("int64")),
            // Later releases add codes, which a closed enum in a generated client would fail on.
            Map.entry(
                    Code.class,
                    () -> new StringSchema().description("One of: " + String.join(", ", Words.all(Code.class)) + ".")));

    private final Map<String, Schema<?>> named = new TreeMap<>();
    private final Map<String, String> typesByName = new HashMap<>();

    Map<String, Schema<?>> named() {
        return named;
    }

    Schema<?> of(ResolvableType type) {
        Class<?> raw = ClassUtils.resolvePrimitiveIfNecessary(type.toClass());
        Supplier<Schema<?>> scalar = SCALARS.get(raw);
        if (scalar != null) {
            return scalar.get();
        }
        if (raw.isEnum()) {
            return new StringSchema()._enum(Words.all(raw));
        }
        if (Collection.class.isAssignableFrom(raw)) {
            return new ArraySchema().items(of(type.asCollection().getGeneric(0)));
        }
        if (Map.class.isAssignableFrom(raw)) {
            return new ObjectSchema().additionalProperties(of(type.asMap().getGeneric(1)));
        }
        if (raw == Reply.class) {
            return of(type.getGeneric(0));
        }
        if (!raw.isRecord()) {
            throw new IllegalArgumentException("No schema for " + type);
        }
        for (RecordComponent component : raw.getRecordComponents()) {
            if (component.getAccessor().isAnnotationPresent(JsonValue.class)) {
                return of(typeOf(component, type));
            }
        }
        return reference(type);
    }

    private Schema<?> reference(ResolvableType type) {
        String name = nameOf(type);
        String earlier = typesByName.putIfAbsent(name, type.toString());
        if (earlier == null) {
            ObjectSchema object = new ObjectSchema();
            named.put(name, object);
            addProperties(object, type);
        } else if (!earlier.equals(type.toString())) {
            throw new IllegalStateException(earlier + " and " + type + " would share one schema name");
        }
        return new Schema<>().$ref(name);
    }

    private void addProperties(ObjectSchema object, ResolvableType type) {
        if (type.toClass() == BatchItem.class) {
            object.addProperty("idempotency_key", new StringSchema()).addRequiredItem("idempotency_key");
            addProperties(object, type.getGeneric(0));
            return;
        }
        for (RecordComponent component : type.toClass().getRecordComponents()) {
            if (component.getAccessor().isAnnotationPresent(JsonUnwrapped.class)) {
                addProperties(object, typeOf(component, type));
            } else if (!component.getAccessor().isAnnotationPresent(JsonIgnore.class)) {
                String name = component
                        .getName()
                        .replaceAll("(?<=[a-z0-9])(?=[A-Z])", "_")
                        .toLowerCase(Locale.ROOT);
                Schema<?> schema = of(typeOf(component, type));
                object.addProperty(
                        name,
                        component.getAccessor().isAnnotationPresent(JsonInclude.class)
                                ? schema.nullable(true)
                                : schema);
                if (RequiredComponents.isRequired(component)
                        && !(Resource.class.isAssignableFrom(type.toClass())
                                && JsonAnswers.NOT_IN_A_DRY_RUN.contains(name))) {
                    object.addRequiredItem(name);
                }
            }
        }
    }

    private static ResolvableType typeOf(RecordComponent component, ResolvableType owner) {
        return ResolvableType.forType(component.getGenericType(), owner);
    }

    /** {@code Page<Payout>} is PayoutPage. */
    private static String nameOf(ResolvableType type) {
        return Arrays.stream(type.getGenerics()).map(Schemas::nameOf).collect(Collectors.joining())
                + type.toClass().getSimpleName();
    }
}
