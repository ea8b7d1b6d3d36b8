package prorata.platform.idempotency;

import java.util.function.BiFunction;
import prorata.platform.store.OperationClass;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;

/**
 * A kind of write.
 *
 * @param name part of what a stored key matches, so it never changes
 * @param lookUp gives the resource as it now stands, for a repeat
 */
public record Action<T extends Resource>(String name, OperationClass operationClass, BiFunction<View, Id, T> lookUp) {}
