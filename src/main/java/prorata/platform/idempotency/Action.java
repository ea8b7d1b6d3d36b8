package prorata.platform.idempotency;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.function.BiFunction;
import prorata.platform.json.Json;
import prorata.platform.store.OperationClass;
import prorata.platform.store.View;
import prorata.platform.value.Dated;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;
import prorata.platform.value.Sha256;

/**
 * A kind of write.
 *
 * @param name part of what a stored key matches, so it never changes
 * @param lookUp gives the resource as it now stands, for a repeat
 * @param times those at which a repeat may say that the request occurred
 */
public record Action<T extends Resource>(
        String name,
        OperationClass operationClass,
        BiFunction<View, Id, T> lookUp,
        BiFunction<View, Id, List<Instant>> times) {
    /** For a request that occurs when its resource does. */
    public Action(String name, OperationClass operationClass, BiFunction<View, Id, T> lookUp) {
        this(
                name,
                operationClass,
                lookUp,
                (view, id) -> lookUp.apply(view, id) instanceof Dated dated ? List.of(dated.occurredAt()) : List.of());
    }

    long hashOf(Object request) {
        return ByteBuffer.wrap(new Sha256()
                        .text(name)
                        .bytes(Json.canonical(request))
                        .finish()
                        .bytes())
                .getLong();
    }
}
