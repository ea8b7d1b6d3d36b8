package prorata.platform.store;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One page of a list, and the cursor of the next if there is one. */
public record Page<T>(
        List<T> data,
        @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable String nextCursor) {
    public <U> Page<U> map(Function<T, U> mapper) {
        return with(data.stream().map(mapper).toList());
    }

    public <U> Page<U> with(List<U> items) {
        return new Page<>(items, nextCursor);
    }
}
