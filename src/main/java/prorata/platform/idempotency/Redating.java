package prorata.platform.idempotency;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ReflectionUtils;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/**
 * Knows a request again that differs from its first only by spelling out when it occurred. After a restore, callers
 * add that time to all that they send again, since they cannot know which requests the ledger still has.
 */
final class Redating {
    private static final String TIME = "occurredAt";

    private Redating() {}

    static boolean isSame(View view, Action<?> action, Object request, Receipt first) {
        long undated = action.hashOf(dated(request, null));
        long given = action.hashOf(request);
        for (Instant time : timesOf(view, action, first.resource())) {
            long atThatTime = action.hashOf(dated(request, time));
            boolean timeAdded = first.requestHash() == undated && given == atThatTime;
            // The caller's own late retry of a request that has been sent again for them.
            boolean timeLeftOut = first.requestHash() == atThatTime && given == undated;
            if (timeAdded || (timeLeftOut && wasSentAgain(view, first.resource(), time))) {
                return true;
            }
        }
        return false;
    }

    /** The key may have been used for another kind of request, whose id means nothing here. */
    private static List<Instant> timesOf(View view, Action<?> action, Id resource) {
        try {
            return action.times().apply(view, resource);
        } catch (Refusal noSuchResource) {
            return List.of();
        }
    }

    private static boolean wasSentAgain(View view, Id resource, Instant occurredAt) {
        return view.exists("SELECT 1 FROM restores WHERE id <= ? AND restored_at >= ?", resource, occurredAt);
    }

    /** A request is a record, or a list of the ids in its path and a record. */
    private static Object dated(Object request, @Nullable Instant time) {
        if (request instanceof List<?> parts) {
            return parts.stream()
                    .map(part -> part instanceof Record body ? dated(body, time) : part)
                    .toList();
        }
        return request instanceof Record body ? dated(body, time) : request;
    }

    private static Record dated(Record body, @Nullable Instant time) {
        RecordComponent[] fields = body.getClass().getRecordComponents();
        if (Arrays.stream(fields).noneMatch(field -> field.getName().equals(TIME))) {
            return body;
        }
        @Nullable Object[] values = new Object[fields.length];
        for (int i = 0; i < fields.length; i++) {
            Method accessor = fields[i].getAccessor();
            ReflectionUtils.makeAccessible(accessor);
            values[i] = fields[i].getName().equals(TIME) ? time : ReflectionUtils.invokeMethod(accessor, body);
        }
        return BeanUtils.instantiateClass(BeanUtils.getResolvableConstructor(body.getClass()), values);
    }
}
